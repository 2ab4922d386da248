/**
 * ResNet-18: its one definition ({@link org.topofm.network.Step}), weight files ({@link
 * org.topofm.network.WeightFiles}), inference ({@link org.topofm.network.Embedder}) and training.
 * Internal.
 */
package org.topofm.network;
