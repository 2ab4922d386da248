package org.topofm.network.engine;

import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;

/**
 * Lets two threads at a time onto a GPU, since each keeps its batch's memory there, and explains a
 * GPU that has run out of it. On the CPU it does nothing.
 */
public final class GpuLanes {
  private static final int LANES = 2;
  private static final String BATCH = "TOPOFM_GPU_BATCH";
  private static final int USUAL_BATCH = 64;

  /** A trainer waits for the frozen stages while it holds its lane, so they have their own. */
  private static final GpuLanes TRAINING = new GpuLanes();

  private static final GpuLanes EMBEDDING = new GpuLanes();

  /** The words of CUDA and Metal, of ONNX Runtime, and of ND4J. */
  private static final Pattern OUT_OF_MEMORY =
      Pattern.compile(
          "(?i)out of memory|_ALLOC_FAILED|failed to allocate|\\[DEVICE] allocation"
              + " failed|cudaMalloc failed|can(no|')t allocate.*device");

  private final Semaphore free = new Semaphore(LANES, true);

  GpuLanes() {}

  /** How many pictures of a side a GPU embeds at once. */
  static int batch(int side) {
    return Engine.batchOf(batch(), side);
  }

  private static int batch() {
    String given = Installation.variable(BATCH).orElse(String.valueOf(USUAL_BATCH));
    if (!given.matches("[1-9]\\d{0,2}")) {
      throw new BadInputException(BATCH, "'" + given + "' is not a batch size", "give 1 to 999");
    }
    return Integer.parseInt(given);
  }

  /** Embeds one batch. */
  public static <T> T embedding(Supplier<T> work) {
    return Device.hasGpu()
        ? EMBEDDING.run(work, batch(), "set the environment variable " + BATCH + "=")
        : work.get();
  }

  /** Trains one network on batches of a size. */
  public static <T> T training(int batch, Supplier<T> work) {
    return Device.hasGpu()
        ? TRAINING.run(work, batch, "under finetune in the config, try batch: ")
        : work.get();
  }

  /** {@code setting} is how to set the batch size, up to the number. */
  <T> T run(Supplier<T> work, int batch, String setting) {
    free.acquireUninterruptibly();
    try {
      return work.get();
    } catch (RuntimeException | OutOfMemoryError e) {
      if (ExceptionUtils.getThrowableList(e).stream()
          .noneMatch(each -> OUT_OF_MEMORY.matcher(String.valueOf(each.getMessage())).find())) {
        throw e;
      }
      throw new BadInputException(
          "the GPU",
          "its memory is too small for batches of " + batch,
          (batch > 1 ? setting + batch / 2 + "; or " : "")
              + "pass --threads 1, stop its other programs, or pass --device cpu");
    } finally {
      free.release();
    }
  }
}
