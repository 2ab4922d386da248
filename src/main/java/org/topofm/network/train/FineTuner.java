package org.topofm.network.train;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.network.ResNet;
import org.topofm.network.Trainer;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.GpuLanes;

/**
 * Trains the unfrozen stages and a new head, and keeps the weights of the epoch with the lowest
 * validation loss.
 */
public final class FineTuner {
  private final FrozenStages source;
  private final TuningOptions options;
  private final Lesson lesson;
  private final int heads;
  private final int[] validation;
  private final long seed;

  /** One epoch's figures. The loss is the mean cross-entropy, weighted as in training. */
  public record Epoch(
      int epoch,
      double learningRate,
      double trainLoss,
      double validationLoss,
      double validationAccuracy,
      double imagesPerSecond,
      double validationBalancedAccuracy) {}

  /** Everything that training needs to go on as if it had not stopped. */
  public record State(List<Epoch> history, Trainer.State trainer, float[] best) {}

  /**
   * A tuner over the pictures of {@code source}, which must have frozen as many stages as {@code
   * options}.
   */
  public FineTuner(FrozenStages source, TuningOptions options, Lesson lesson, long seed) {
    this.source = source;
    this.options = options.upTo(source.weights().net().stage());
    this.lesson = lesson;
    this.heads = options.headPerFeature() ? lesson.features() : 1;

    int[] held = lesson.validation();
    int most = (options.epochSize() + 1) / 2;
    this.validation =
        most == 0 || most >= held.length ? held : sample(held, most, Seeds.of(seed, -1));
    this.seed = seed;
  }

  /** Some of the pictures, in random order. */
  private static int[] sample(int[] pictures, int count, long seed) {
    return Indices.pick(pictures, Arrays.copyOf(Seeds.permutation(pictures.length, seed), count));
  }

  /** The epoch with the lowest validation loss. */
  public static Epoch best(List<Epoch> history) {
    return Collections.min(history, Comparator.comparingDouble(Epoch::validationLoss));
  }

  /**
   * Trains from the start or from {@code resumed}, and passes the state after each epoch to {@code
   * afterEpoch}.
   */
  public ResNet run(
      @Nullable State resumed, int threads, Progress progress, Consumer<State> afterEpoch) {
    return GpuLanes.training(options.batch(), () -> train(resumed, threads, progress, afterEpoch));
  }

  private ResNet train(
      @Nullable State resumed, int threads, Progress progress, Consumer<State> afterEpoch) {
    EngineOptions backend = source.backend();
    Trainer.Setup setup =
        new Trainer.Setup(
            source.weights().net(),
            options.firstTrained(),
            heads * lesson.classes(),
            options.optimiser().equals("adam"),
            options.weightDecay(),
            threads);
    int most = Math.min(options.batch(), Math.max(lesson.train().length, validation.length));
    try (Trainer trainer =
            backend.torch()
                ? Device.torch().trainer(setup, backend.bfloat16())
                : new Dl4jTrainer(setup);
        BatchLoader loader = new BatchLoader(most, source.width(), source.workers())) {
      List<Epoch> history = new ArrayList<>();
      float[] best = new float[0];
      if (resumed != null) {
        trainer.restore(resumed.trainer());
        history.addAll(resumed.history());
        best = resumed.best();
        progress.skip((long) history.size() * options.perEpoch(lesson.train().length));
      }
      while (goesOn(history)) {
        history.add(epoch(trainer, loader, history.size(), progress));
        Trainer.State reached = trainer.state();
        if (best(history).epoch() == history.size()) {
          best = reached.parameters();
        }
        afterEpoch.accept(new State(List.copyOf(history), reached, best));
      }
      return trainer.net(best);
    }
  }

  private boolean goesOn(List<Epoch> history) {
    return history.size() < options.epochs()
        && (history.isEmpty()
            || options.patience() == 0
            || history.size() - best(history).epoch() < options.patience());
  }

  private Epoch epoch(Trainer trainer, BatchLoader loader, int epoch, Progress progress) {
    long epochSeed = Seeds.of(seed, epoch);
    double rate = options.rate(epoch);
    long began = System.nanoTime();
    int[] order = sample(lesson.train(), options.perEpoch(lesson.train().length), epochSeed);
    CrossEntropy training = new CrossEntropy(lesson, heads);
    loader.forEach(
        order,
        (pictures, inputs) -> source.write(pictures, options.augmentation(), epochSeed, inputs),
        (pictures, inputs) -> {
          trainer.step(inputs, pictures.length, rate, logits -> training.add(pictures, logits));
          requireFinite(training, epoch);
          progress.advance(pictures.length);
        });
    double speed = order.length * 1e9 / (System.nanoTime() - began);
    CrossEntropy held = new CrossEntropy(lesson, heads);
    loader.forEach(
        validation,
        source::write,
        (pictures, inputs) -> held.add(pictures, trainer.logits(inputs, pictures.length)));
    requireFinite(held, epoch);
    return new Epoch(
        epoch + 1,
        rate,
        training.mean(),
        held.mean(),
        held.accuracy(),
        speed,
        held.balancedAccuracy());
  }

  private static void requireFinite(CrossEntropy loss, int epoch) {
    if (!Double.isFinite(loss.mean())) {
      throw new BadInputException(
          "finetune",
          "the loss is no longer finite in epoch " + (epoch + 1),
          "lower learning-rate in the config");
    }
  }
}
