package org.topofm.network.torch;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.TensorOptional;
import org.bytedeco.pytorch.global.torch;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/**
 * Some layers of the network as tensors. The parameters stay in float32, and a pass in bfloat16
 * rounds them as it goes.
 */
final class TorchNetwork {
  private final List<ResNetLayer> layers;
  private final torch.ScalarType type;
  private final boolean channelsLast;
  private final Map<String, Convolution> convolutions = new LinkedHashMap<>();

  record Convolution(Tensor weights, Tensor bias) {}

  TorchNetwork(LibTorch library, ResNet net, List<ResNetLayer> layers, boolean bfloat16) {
    this.layers = layers;
    channelsLast = library.channelsLast();
    type = bfloat16 ? torch.ScalarType.BFloat16 : torch.ScalarType.Float;
    for (ResNetLayer layer : ResNet.convolutions(layers)) {
      ResNet.Kernel kernel = net.kernel(layer);
      convolutions.put(
          layer.name(),
          new Convolution(
              library.laidOut(library.upload(kernel.weights(), layer.shape())),
              library.upload(kernel.bias(), layer.outputs())));
    }
  }

  /** The parameters by layer, in the layers' order. */
  Map<String, Convolution> convolutions() {
    return convolutions;
  }

  /** The last layer's output. */
  Tensor forward(Tensor input) {
    Map<String, Tensor> outputs = new HashMap<>();
    Tensor value = input.to(type);
    outputs.put(layers.get(0).input(), value);
    for (ResNetLayer layer : layers) {
      value = apply(layer, requireNonNull(outputs.get(layer.input())));
      if (layer.residual() != null) {
        value = value.add_(requireNonNull(outputs.get(layer.residual())));
      }
      if (layer.relu()) {
        value = value.relu_();
      }
      outputs.put(layer.name(), value);
    }
    return value;
  }

  /** Each channel of the last layer's output, averaged over the picture in float32. */
  Tensor embed(Tensor input) {
    return torch
        .adaptive_avg_pool2d(forward(input).to(torch.ScalarType.Float), 1, 1)
        .flatten(1, -1);
  }

  private Tensor apply(ResNetLayer layer, Tensor input) {
    long[] stride = twice(layer.stride());
    long[] padding = twice(layer.kernel() / 2);
    Convolution kernel = convolutions.get(layer.name());
    if (kernel == null) {
      return torch.max_pool2d(input, twice(layer.kernel()), stride, padding, twice(1), false);
    }
    Tensor weights = kernel.weights().to(type);
    Tensor bias = kernel.bias().to(type);
    if (layer.kernel() > 1) {
      return torch.conv2d(input, weights, new TensorOptional(bias), stride, padding, twice(1), 1);
    }
    // With AVX-512, oneDNN 3.7 gives wrong values for the 1x1 convolution of stage 4. So a shortcut
    // picks its pixels, and multiplies them as a matrix.
    Tensor picked = torch.max_pool2d(input, twice(1), stride, padding, twice(1), false);
    Tensor matrix = weights.flatten(1, -1);
    if (channelsLast) {
      return torch.linear(picked.permute(0, 2, 3, 1), matrix, bias).permute(0, 3, 1, 2);
    }
    Tensor products = torch.bmm(matrix.expand(picked.size(0), -1, -1), picked.flatten(2, -1));
    return products.add(bias.view(-1, 1)).view(picked.size(0), -1, picked.size(2), picked.size(3));
  }

  private static long[] twice(long value) {
    return new long[] {value, value};
  }
}
