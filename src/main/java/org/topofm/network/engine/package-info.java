/**
 * Runs ResNet-18 on ND4J, ONNX Runtime or LibTorch: {@code new ResNetEncoder(weights, options)}.
 * {@code Device.select} first starts the backend that a {@code BackendRequest} chooses.
 */
package org.topofm.network.engine;
