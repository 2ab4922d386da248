/**
 * What a network is to the rest: {@code encoder.embed(count, pictures, workers, progress)}. {@code
 * ResNetLayer.of} defines ResNet-18 for every engine.
 */
package org.topofm.network;
