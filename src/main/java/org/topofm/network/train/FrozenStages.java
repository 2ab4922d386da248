package org.topofm.network.train;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Installation;
import org.topofm.core.Listener;
import org.topofm.core.Progress;
import org.topofm.core.Workers;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Npy;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.map.topomap.Picture;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.GpuLanes;
import org.topofm.network.engine.InputWriter;
import org.topofm.network.engine.ResNetEncoder;
import org.topofm.network.engine.StagedEngine;
import org.topofm.network.weights.Weights;

/**
 * Gives the trained stages their input. The frozen stages run once for each picture, and their
 * output waits in a temporary file.
 */
public final class FrozenStages implements AutoCloseable {
  private final Weights weights;
  private final TuningOptions options;
  private final int count;
  private final IntFunction<Picture> pictures;
  private final EngineOptions backend;
  private final Workers workers;
  private final int width;
  private @Nullable StagedEngine engine;
  private @Nullable FileChannel cache;

  /** Runs the frozen stages, if there are any, on the pictures 0 to {@code count - 1}. */
  public static FrozenStages run(
      Weights weights,
      EngineOptions engine,
      TuningOptions options,
      int count,
      IntFunction<Picture> pictures,
      Workers workers,
      Listener listener) {
    FrozenStages stages =
        new FrozenStages(
            weights,
            engine.forTraining(),
            options.upTo(weights.net().stage()),
            count,
            pictures,
            workers);
    if (stages.options.firstTrained() > 0) {
      stages.fill(listener);
    }
    return stages;
  }

  private FrozenStages(
      Weights weights,
      EngineOptions backend,
      TuningOptions options,
      int count,
      IntFunction<Picture> pictures,
      Workers workers) {
    this.backend = backend;
    this.workers = workers;
    this.weights = weights;
    this.options = options;
    this.count = count;
    this.pictures = pictures;
    width = weights.net().steps(options.firstTrained(), ResNetLayer.STAGES).get(0).inputValues();
  }

  private void fill(Listener listener) {
    StagedEngine frozen = backend.stages(weights, 0, options.firstTrained());
    engine = frozen;
    try (Progress progress = listener.start("frozen stages", count, "maps")) {
      FileChannel file =
          FileChannel.open(
              Files.createTempFile(AtomicFile.folder(Installation.home()), "activations", ".part"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      cache = file;
      ResNetEncoder.inBatches(
          count,
          frozen.batch(),
          workers,
          progress,
          batch -> {
            int[] numbers = batch.toArray();
            float[][] rows = frozen.activations(Arrays.stream(numbers).mapToObj(pictures).toList());
            for (int i = 0; i < rows.length; i++) {
              store(file, numbers[i], rows[i]);
            }
            return new float[rows.length][0];
          });
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public Weights weights() {
    return weights;
  }

  /** What trains, and runs these stages. */
  public EngineOptions backend() {
    return backend;
  }

  Workers workers() {
    return workers;
  }

  /** How many values the trained stages take for a picture. */
  int width() {
    return width;
  }

  /** Writes the inputs of some pictures as they are. */
  void write(int[] numbers, FloatBuffer target) {
    if (cache == null) {
      draw(Arrays.stream(numbers).mapToObj(pictures).toList(), target);
      return;
    }
    try {
      ByteBuffer bytes = ByteBuffer.allocate(4 * width).order(LITTLE_ENDIAN);
      for (int number : numbers) {
        target.put(Binary.read(cache, 4L * width * number, 4 * width, bytes).asFloatBuffer());
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Writes the inputs of some pictures in training. Augmented ones pass the frozen stages again.
   */
  void write(int[] numbers, Augmentation augmentation, long seed, FloatBuffer target) {
    if (!augmentation.any()) {
      write(numbers, target);
      return;
    }
    int side = weights.net().side();
    Function<int[], List<Picture>> changed =
        some ->
            Arrays.stream(some)
                .mapToObj(
                    number ->
                        augmentation.apply(pictures.apply(number), side, Seeds.of(seed, number)))
                .toList();
    StagedEngine frozen = engine;
    if (frozen == null) {
      draw(changed.apply(numbers), target);
      return;
    }
    for (int[] part : Indices.parts(numbers, frozen.batch())) {
      Arrays.stream(GpuLanes.embedding(() -> frozen.activations(changed.apply(part))))
          .forEach(target::put);
    }
  }

  /** Every picture's embedding under a network that shares the frozen stages. */
  public float[][] embed(Weights tuned) {
    try (StagedEngine rest = backend.stages(tuned, options.firstTrained(), ResNetLayer.STAGES)) {
      return ResNetEncoder.inBatches(
          count,
          rest.batch(),
          workers,
          steps -> {},
          batch -> {
            int[] numbers = batch.toArray();
            return rest.embed(numbers.length, inputs -> write(numbers, inputs));
          });
    }
  }

  @Override
  public void close() {
    if (engine != null) {
      engine.close();
    }
    try {
      if (cache != null) {
        cache.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void draw(List<Picture> some, FloatBuffer target) {
    new InputWriter(weights.scaling(), weights.net().side()).write(some, target);
  }

  private static void store(FileChannel file, int number, float[] values) {
    ByteBuffer bytes = ByteBuffer.wrap(Npy.bytes(values));
    try {
      while (bytes.hasRemaining()) {
        file.write(bytes, (long) bytes.capacity() * number + bytes.position());
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        Installation.home()
            + ": cannot keep the frozen stages' output ("
            + cause.getMessage()
            + "). Fix: free disk space, or set TOPOFM_HOME to a larger disk.",
        cause);
  }
}
