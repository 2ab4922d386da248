package org.topofm.network.torch;

import java.nio.FloatBuffer;
import java.util.function.Supplier;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.PointerScope;
import org.bytedeco.pytorch.Device;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.global.torch;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Floats;
import org.topofm.network.ResNetLayer;
import org.topofm.network.Trainer;
import org.topofm.network.engine.StagedEngine;
import org.topofm.network.engine.Torch;
import org.topofm.network.weights.Weights;

/**
 * LibTorch on one device, and the copies to and from it. No other class of this package knows the
 * device. A tensor lives until the {@link PointerScope} in which it was made is closed.
 */
public final class LibTorch implements Torch {
  static {
    TorchLibraries.load();
  }

  private final Device device;
  private final boolean asOnApple;

  /** See {@link Torch#on(String, boolean)}. */
  public LibTorch(String name, boolean asOnApple) {
    device = new Device(name);
    this.asOnApple = asOnApple;
    // Newer GPUs would otherwise round float32 to ten bits. The second makes runs repeat on them.
    torch.globalContext().setAllowTF32CuDNN(false);
    torch.globalContext().setDeterministicCuDNN(true);
    // NNPACK rounds differently, and prints a line at each call on a processor that it does not
    // know.
    torch.globalContext().setUserEnabledNNPACK(false);
    try {
      scoped(
          1,
          () -> {
            Tensor one = upload(new float[] {1}, 1, 1, 1, 1);
            return download(torch.conv2d(one, one));
          });
    } catch (RuntimeException e) {
      throw new BadInputException(
          "LibTorch",
          "it cannot use "
              + name
              + " ("
              + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
              + ")",
          "update the GPU's driver, or pass --device cpu");
    }
  }

  @Override
  public StagedEngine engine(Weights weights, int from, int to, boolean bfloat16, int batch) {
    return inTurn(
        () -> new TorchEngine(this, weights, weights.net().steps(from, to), bfloat16, batch));
  }

  @Override
  public Trainer trainer(Trainer.Setup setup, boolean bfloat16) {
    return inTurn(() -> new TorchTrainer(this, setup, bfloat16));
  }

  /** Apple's GPU is not safe from several threads, so there they take turns. */
  private <T> T inTurn(Supplier<T> work) {
    if (!asOnApple) {
      return work.get();
    }
    synchronized (this) {
      return work.get();
    }
  }

  /** Does work on some threads of the CPU, and frees each tensor that it has made. */
  @SuppressWarnings("try")
  <T> T scoped(int threads, Supplier<T> work) {
    // The count is the calling thread's own, and setting it empties that thread's kernel cache.
    if (torch.get_num_threads() != threads) {
      torch.set_num_threads(threads);
    }
    return inTurn(
        () -> {
          try (PointerScope scope = newScope()) {
            return work.get();
          }
        });
  }

  /** Frees the tensors of a scope that was kept. */
  void free(PointerScope kept) {
    inTurn(
        () -> {
          kept.deallocate();
          return kept;
        });
  }

  /**
   * Whether the channel is a tensor's fastest index. That is faster, but Apple's GPU may then give
   * max pooling a wrong gradient.
   */
  boolean channelsLast() {
    return !asOnApple;
  }

  /** Pictures or kernels in this device's layout. It copies only what is not. */
  Tensor laidOut(Tensor tensor) {
    return tensor.contiguous(
        channelsLast() ? torch.MemoryFormat.ChannelsLast : torch.MemoryFormat.Contiguous);
  }

  /** A scope that takes in each tensor that this thread makes until it is closed. */
  @SuppressWarnings("unchecked") // The constructor takes generic varargs.
  static PointerScope newScope() {
    return new PointerScope();
  }

  /** A batch of inputs to a layer, from NHWC order. On the CPU it shares the buffer's memory. */
  Tensor input(FloatBuffer values, int count, ResNetLayer layer) {
    return laidOut(
            torch
                .from_blob(
                    new FloatPointer(values),
                    count,
                    layer.inputSide(),
                    layer.inputSide(),
                    layer.inputs())
                .permute(0, 3, 1, 2))
        .to(device, torch.ScalarType.Float);
  }

  /** A copy of values in row-major order. */
  Tensor upload(float[] values, long... shape) {
    return torch
        .from_blob(new FloatPointer(values), shape)
        .clone()
        .to(device, torch.ScalarType.Float);
  }

  /** A tensor's values in row-major order. */
  static float[] download(Tensor tensor) {
    float[] values = new float[(int) tensor.numel()];
    tensor.detach().cpu().to(torch.ScalarType.Float).contiguous().data_ptr_float().get(values);
    return values;
  }

  /** A tensor's values, a row for each index of its first dimension. */
  static float[][] rows(Tensor tensor) {
    return Floats.rows(download(tensor), (int) tensor.size(0));
  }
}
