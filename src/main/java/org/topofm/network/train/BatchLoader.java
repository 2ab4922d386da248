package org.topofm.network.train;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.topofm.core.Workers;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;

/**
 * Fills the next batch while the trainer works on this one. Its two buffers take turns, so a run
 * allocates no memory for its inputs as it goes.
 */
final class BatchLoader implements AutoCloseable {
  /** The pictures of one task. It is fixed, so values do not depend on the thread count. */
  private static final int PART = 8;

  private final int size;
  private final int width;
  private final Workers workers;
  private final List<FloatBuffer> buffers;
  private final ExecutorService ahead = Executors.newSingleThreadExecutor();

  /** A loader of batches of {@code size} inputs, each of {@code width} values. */
  BatchLoader(int size, int width, Workers workers) {
    this.size = size;
    this.width = width;
    this.workers = workers;
    buffers = List.of(Floats.direct((long) size * width), Floats.direct((long) size * width));
  }

  /**
   * Passes each batch of {@code order} to {@code consumer}, with its inputs. {@code source} writes
   * those of some pictures from the start of a buffer.
   */
  void forEach(
      int[] order, BiConsumer<int[], FloatBuffer> source, BiConsumer<int[], FloatBuffer> consumer) {
    List<int[]> batches = Indices.parts(order, size);
    IntFunction<CompletableFuture<FloatBuffer>> load =
        b ->
            CompletableFuture.supplyAsync(
                () -> fill(batches.get(b), buffers.get(b % 2), source), ahead);
    CompletableFuture<FloatBuffer> next = load.apply(0);
    for (int b = 0; b < batches.size(); b++) {
      FloatBuffer inputs = Workers.join(next);
      if (b + 1 < batches.size()) {
        next = load.apply(b + 1);
      }
      consumer.accept(batches.get(b), inputs);
    }
  }

  private FloatBuffer fill(int[] batch, FloatBuffer buffer, BiConsumer<int[], FloatBuffer> source) {
    List<int[]> parts = Indices.parts(batch, PART);
    workers.forEach(
        parts.size(),
        p ->
            source.accept(
                parts.get(p), buffer.slice(p * PART * width, parts.get(p).length * width)));
    return buffer.slice(0, batch.length * width);
  }

  /** Waits for a batch that is still being filled, as its source is about to be closed. */
  @Override
  public void close() {
    Workers.join(CompletableFuture.runAsync(() -> {}, ahead));
    ahead.shutdown();
  }
}
