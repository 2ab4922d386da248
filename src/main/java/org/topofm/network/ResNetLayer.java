package org.topofm.network;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One layer of the network. {@link #of} is the one definition that the DL4J graph, the fast ND4J
 * path and the ONNX graph are all built from. Names are torchvision's, and padding is half the
 * kernel.
 *
 * @param stage 0 for the stem, then 1 to 4
 * @param residual the layer whose output is added before the ReLU, if any
 * @param inputSide the input's height and width
 */
public record ResNetLayer(
    String name,
    int stage,
    boolean pool,
    String input,
    @Nullable String residual,
    boolean relu,
    int inputs,
    int outputs,
    int kernel,
    int stride,
    int inputSide) {
  public static final String INPUT = "input";
  public static final int LAST_STAGE = 4;
  public static final int STAGES = LAST_STAGE + 1;

  /** The layers of a ResNet with this many basic blocks in each stage, for pictures of a side. */
  public static List<ResNetLayer> of(List<Integer> blocks, int side) {
    List<ResNetLayer> steps = new ArrayList<>();
    // ReLU and max pooling commute, and after pooling there is a quarter as much to rectify.
    steps.add(new ResNetLayer("conv1", 0, false, INPUT, null, false, 3, 64, 7, 2, side));
    steps.add(
        new ResNetLayer(
            "maxpool", 0, true, "conv1", null, true, 64, 64, 3, 2, steps.get(0).side()));
    for (int stage = 1; stage < STAGES; stage++) {
      for (int block = 0; block < blocks.get(stage - 1); block++) {
        ResNetLayer last = steps.get(steps.size() - 1);
        String prefix = "layer" + stage + "." + block + ".";
        int stride = stage > 1 && block == 0 ? 2 : 1;
        ResNetLayer first = last.next(prefix + "conv1", stage, null, true, 3, stride);
        String shortcut = stride > 1 ? prefix + "downsample.0" : last.name;
        steps.add(first);
        if (stride > 1) {
          steps.add(last.next(shortcut, stage, null, false, 1, stride));
        }
        steps.add(first.next(prefix + "conv2", stage, shortcut, true, 3, 1));
      }
    }
    return steps;
  }

  /** A convolution of this layer's output, to the width of a stage. */
  private ResNetLayer next(
      String named, int in, @Nullable String added, boolean rectified, int size, int step) {
    return new ResNetLayer(
        named, in, false, name, added, rectified, outputs, width(in), size, step, side());
  }

  /** The channels that a stage from 1 to 4 gives. */
  public static int width(int stage) {
    return 32 << stage;
  }

  /** The name of the batch norm behind this convolution in a torchvision file. */
  public String normName() {
    return normName(name);
  }

  public static String normName(String name) {
    return name.replace("conv", "bn").replace("downsample.0", "downsample.1");
  }

  /** The weights' shape: outputs, inputs, height, width. */
  public long[] shape() {
    return new long[] {outputs, inputs, kernel, kernel};
  }

  /** Whether this is a convolution whose ReLU follows with nothing added between. */
  public boolean rectifiedAtOnce() {
    return relu && !pool && residual == null;
  }

  /** How many values one picture's input has. */
  public int inputValues() {
    return inputSide * inputSide * inputs;
  }

  /** The output's height and width. */
  public int side() {
    return (inputSide + stride - 1) / stride;
  }
}
