package org.topofm.network.engine;

import org.topofm.core.BadInputException;
import org.topofm.core.LoadFailure;
import org.topofm.core.math.Matrices;
import org.topofm.network.Trainer;
import org.topofm.network.weights.Weights;

/** LibTorch on one device. Its code is in a package that only the torch builds compile. */
public interface Torch {
  /** An engine for the stages {@code from} to {@code to - 1}. */
  StagedEngine engine(Weights weights, int from, int to, boolean bfloat16, int batch);

  Trainer trainer(Trainer.Setup setup, boolean bfloat16);

  /** Loads it, and runs a first operation on {@code cpu}, {@code cuda:N} or {@code mps}. */
  static Torch on(String device) {
    return on(device, device.equals("mps"));
  }

  /**
   * {@code asOnApple} keeps to what Apple's GPU can do: one thread at a time, and contiguous
   * tensors. A CPU can test that.
   */
  static Torch on(String device, boolean asOnApple) {
    Matrices.load();
    try {
      return Class.forName("org.topofm.network.torch.LibTorch")
          .asSubclass(Torch.class)
          .getConstructor(String.class, boolean.class)
          .newInstance(device, asOnApple);
    } catch (ReflectiveOperationException | LinkageError e) {
      if (e.getCause() instanceof BadInputException refused) {
        throw refused;
      }
      throw LoadFailure.of("LibTorch", e).error();
    }
  }
}
