/**
 * ResNet-18: its one definition ({@link org.topofm.network.ResNetLayer}), weight files ({@link
 * org.topofm.network.weights.WeightFiles}), inference ({@link
 * org.topofm.network.engine.ResNetEncoder}) and training. Internal.
 */
package org.topofm.network;
