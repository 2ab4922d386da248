/**
 * ResNet-18: its one definition ({@link org.topofm.network.Step}), weight files ({@link
 * org.topofm.network.weights.WeightFiles}), inference ({@link org.topofm.network.engine.Embedder})
 * and training. Internal.
 */
package org.topofm.network;
