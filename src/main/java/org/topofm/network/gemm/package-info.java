/**
 * ResNet-18 in float32 on a CPU, from plain loops and matrix products alone. {@code GemmNetwork}
 * runs a batch of pictures through a {@code Stem} and then a {@code Convolution} a layer.
 */
package org.topofm.network.gemm;
