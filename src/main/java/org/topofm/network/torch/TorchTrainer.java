package org.topofm.network.torch;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.bytedeco.javacpp.PointerScope;
import org.bytedeco.pytorch.NoGradGuard;
import org.bytedeco.pytorch.Scalar;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.global.torch;
import org.topofm.core.math.Floats;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.Trainer;

/**
 * Trains on LibTorch. The optimisers are written out, as LibTorch's own place Adam's epsilon and
 * SGD's weight decay elsewhere than DL4J's, and do not give out their state as arrays.
 */
final class TorchTrainer implements Trainer {
  private final LibTorch library;
  private final Setup setup;
  private final ResNetLayer first;
  private final PointerScope tensors;
  private final TorchNetwork network;
  private final Tensor headWeights;
  private final Tensor headBias;
  private final List<Parameter> parameters = new ArrayList<>();
  private int steps;

  /** {@code moments} are Adam's mean and mean square of the gradient, or SGD's velocity. */
  private record Parameter(Tensor value, boolean decays, List<Tensor> moments) {}

  TorchTrainer(LibTorch library, Setup setup, boolean bfloat16) {
    this.library = library;
    this.setup = setup;
    first = setup.layers().get(0);
    int width = setup.net().channels();
    try (PointerScope scope = LibTorch.newScope()) {
      network = new TorchNetwork(library, setup.net(), setup.layers(), bfloat16);
      network.convolutions().values().forEach(each -> add(each.weights(), each.bias()));
      headWeights = library.upload(new float[setup.outputs() * width], setup.outputs(), width);
      headBias = library.upload(new float[setup.outputs()], setup.outputs());
      add(headWeights, headBias);
      tensors = scope.extend();
    }
  }

  private void add(Tensor weights, Tensor bias) {
    for (Tensor value : List.of(weights, bias)) {
      List<Tensor> moments =
          Stream.generate(() -> torch.zeros_like(value)).limit(setup.adam() ? 2 : 1).toList();
      value.set_requires_grad(true);
      parameters.add(new Parameter(value, value.dim() > 1, moments));
    }
  }

  @Override
  public void step(
      FloatBuffer inputs, int count, double learningRate, UnaryOperator<float[][]> loss) {
    steps++;
    library.scoped(
        setup.threads(),
        () -> {
          // Only autograd keeps the activations, so that the backward pass frees them as it goes.
          Tensor logits = new Tensor();
          library.scoped(setup.threads(), () -> logits.put(forward(inputs, count)));
          float[] gradient = Floats.flatten(loss.apply(LibTorch.rows(logits)));
          logits.mul(library.upload(gradient, count, setup.outputs())).sum().backward();
          return withoutGradients(
              () -> {
                parameters.forEach(parameter -> update(parameter, learningRate));
                return steps;
              });
        });
  }

  private void update(Parameter parameter, double rate) {
    Tensor value = parameter.value();
    Tensor gradient = value.grad();
    if (parameter.decays() && setup.weightDecay() > 0) {
      value.mul_(new Scalar(1 - rate * setup.weightDecay()));
    }
    Tensor mean = parameter.moments().get(0);
    if (setup.adam()) {
      Tensor square = parameter.moments().get(1);
      mean.lerp_(gradient, new Scalar(1 - MOMENTUM));
      square.mul_(new Scalar(ADAM_DECAY)).addcmul_(gradient, gradient, new Scalar(1 - ADAM_DECAY));
      double unbiased =
          rate * Math.sqrt(1 - Math.pow(ADAM_DECAY, steps)) / (1 - Math.pow(MOMENTUM, steps));
      // The gradient is spent, so its memory holds the denominator.
      Tensor denominator = torch.sqrt_out(gradient, square).add_(new Scalar(ADAM_EPSILON));
      value.addcdiv_(mean, denominator, new Scalar(-unbiased));
    } else {
      mean.mul_(new Scalar(MOMENTUM)).add_(gradient, new Scalar(-rate));
      value.add_(mean, new Scalar(MOMENTUM)).add_(gradient, new Scalar(-rate));
    }
    value.mutable_grad().reset();
  }

  @Override
  public float[][] logits(FloatBuffer inputs, int count) {
    return withoutGradients(() -> LibTorch.rows(forward(inputs, count)));
  }

  private Tensor forward(FloatBuffer inputs, int count) {
    return torch.linear(network.embed(library.input(inputs, count, first)), headWeights, headBias);
  }

  @Override
  public State state() {
    return withoutGradients(() -> new State(steps, read(values()), read(moments())));
  }

  @Override
  public void restore(State state) {
    steps = state.steps();
    assign(values(), state.parameters());
    assign(moments(), state.optimiser());
  }

  @Override
  public ResNet net(float[] kept) {
    assign(values(), kept);
    return withoutGradients(
        () -> {
          Map<String, ResNet.Kernel> kernels = new HashMap<>();
          network
              .convolutions()
              .forEach(
                  (name, each) ->
                      kernels.put(
                          name,
                          new ResNet.Kernel(
                              LibTorch.download(each.weights()), LibTorch.download(each.bias()))));
          return setup
              .net()
              .with(kernels)
              .withHead(
                  new ResNet.Kernel(LibTorch.download(headWeights), LibTorch.download(headBias)));
        });
  }

  private List<Tensor> values() {
    return parameters.stream().map(Parameter::value).toList();
  }

  private List<Tensor> moments() {
    return parameters.stream().flatMap(parameter -> parameter.moments().stream()).toList();
  }

  private static float[] read(List<Tensor> all) {
    return Floats.flatten(all.stream().map(LibTorch::download).toArray(float[][]::new));
  }

  private void assign(List<Tensor> all, float[] values) {
    FloatBuffer rest = FloatBuffer.wrap(values);
    for (Tensor tensor : all) {
      float[] part = new float[(int) tensor.numel()];
      rest.get(part);
      withoutGradients(() -> tensor.copy_(library.upload(part, tensor.shape())));
    }
  }

  @SuppressWarnings("try")
  private <T> T withoutGradients(Supplier<T> work) {
    try (NoGradGuard guard = new NoGradGuard()) {
      return library.scoped(setup.threads(), work);
    }
  }

  @Override
  public void close() {
    library.free(tensors);
  }
}
