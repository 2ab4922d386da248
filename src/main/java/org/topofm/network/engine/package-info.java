/** Runs ResNet-18 on ND4J or ONNX Runtime: {@code new ResNetEncoder(weights, options)}. */
package org.topofm.network.engine;
