package org.topofm.network.train;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.datavec.api.records.reader.impl.collection.CollectionRecordReader;
import org.datavec.api.writable.IntWritable;
import org.datavec.api.writable.NDArrayWritable;
import org.datavec.api.writable.Writable;
import org.deeplearning4j.datasets.datavec.RecordReaderDataSetIterator;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.dataset.AsyncDataSetIterator;
import org.nd4j.linalg.dataset.api.DataSet;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.core.math.Seeds;
import org.topofm.network.ResNet;
import org.topofm.network.engine.Nd4jOps;

/**
 * Trains the unfrozen stages and a new head, and keeps the weights of the epoch with the lowest
 * validation loss.
 */
public final class FineTuner {
  private static final int PREFETCH = 2;

  private final FrozenStages source;
  private final TuningOptions options;
  private final int[] labels;
  private final int classes;
  private final int heads;
  private final int[] train;
  private final int[] validation;
  private final long seed;

  /** One epoch's figures. The loss is the mean cross-entropy, weighted as in training. */
  public record Epoch(
      int epoch,
      double learningRate,
      double trainLoss,
      double validationLoss,
      double validationAccuracy,
      double imagesPerSecond) {}

  /** Everything that training needs to go on as if it had not stopped. */
  public record State(
      List<Epoch> history, int iterations, float[] parameters, float[] optimiser, float[] best) {}

  /**
   * What a network learns from.
   *
   * @param labels every picture's class
   * @param features how many features take turns among the pictures
   * @param train the pictures that the weights learn from
   * @param validation the pictures, of other subjects, that choose the epoch
   */
  public record Lesson(int[] labels, int classes, int features, int[] train, int[] validation) {}

  /**
   * A tuner over the pictures of {@code source}, which must have frozen as many stages as {@code
   * options}.
   */
  public FineTuner(FrozenStages source, TuningOptions options, Lesson lesson, long seed) {
    this.source = source;
    this.options = options.upTo(source.weights().net().stage());
    this.labels = lesson.labels();
    this.classes = lesson.classes();
    this.heads = options.headPerFeature() ? lesson.features() : 1;
    this.train = lesson.train();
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
    float[] classWeights = classWeights();
    try (ResNetGraph model =
        new ResNetGraph(source.weights().net(), options, classWeights, heads)) {
      ComputationGraph graph = model.graph();
      List<Epoch> history = new ArrayList<>();
      float[] best = new float[0];
      if (resumed != null) {
        Nd4jOps.assign(graph.params(), resumed.parameters());
        Nd4jOps.assign(graph.getUpdater().getStateViewArray(), resumed.optimiser());
        graph.getConfiguration().setIterationCount(resumed.iterations());
        history.addAll(resumed.history());
        best = resumed.best();
        progress.skip((long) history.size() * options.perEpoch(train.length));
      }
      while (history.size() < options.epochs()
          && (history.isEmpty()
              || options.patience() == 0
              || history.size() - best(history).epoch() < options.patience())) {
        Matrices.useThreads(threads);
        history.add(epoch(model, history.size(), classWeights, progress));
        float[] parameters = Nd4jOps.values(graph.params());
        if (best(history).epoch() == history.size()) {
          best = parameters;
        }
        afterEpoch.accept(
            new State(
                List.copyOf(history),
                graph.getIterationCount(),
                parameters,
                Nd4jOps.values(graph.getUpdater().getStateViewArray()),
                best));
      }
      Nd4jOps.assign(graph.params(), best);
      return model.net();
    }
  }

  private Epoch epoch(ResNetGraph model, int epoch, float[] classWeights, Progress progress) {
    ComputationGraph graph = model.graph();
    graph.setLearningRate(options.rate(epoch));
    long epochSeed = Seeds.of(seed, epoch);
    long began = System.nanoTime();
    double[] sums = new double[3];
    int[] order = sample(train, options.perEpoch(train.length), epochSeed);
    feed(
        model,
        order,
        number -> source.trainingInput(number, options.augmentation(), Seeds.of(epochSeed, number)),
        batch -> {
          graph.fit(batch);
          if (!Double.isFinite(graph.score())) {
            throw new BadInputException(
                "finetune",
                "the loss is no longer finite in epoch " + (epoch + 1),
                "lower learning-rate in the config");
          }
          sums[0] += graph.score() * batch.numExamples();
          progress.advance(batch.numExamples());
        });
    double rate = order.length * 1e9 / (System.nanoTime() - began);
    feed(
        model,
        validation,
        source::input,
        batch -> {
          float[][] probabilities = graph.outputSingle(batch.getFeatures()).toFloatMatrix();
          int[] truth = batch.getLabels().argMax(1).toIntVector();
          for (int i = 0; i < truth.length; i++) {
            int label = truth[i] % classes;
            double[] ofHead =
                Floats.widen(
                    Arrays.copyOfRange(
                        probabilities[i], truth[i] - label, truth[i] - label + classes));
            double share =
                heads == 1
                    ? ofHead[label]
                    : ofHead[label] / Math.max(Float.MIN_VALUE, StatUtils.sum(ofHead));
            sums[1] -= classWeights[label] * Math.log(Math.max(1e-12, share));
            sums[2] += Indices.ofLargest(classes, k -> ofHead[k]) == label ? 1 : 0;
          }
        });
    return new Epoch(
        epoch + 1,
        options.rate(epoch),
        sums[0] / order.length,
        sums[1] / validation.length,
        sums[2] / validation.length,
        rate);
  }

  /** Streams pictures through DataVec, which prepares the next batches on a thread of its own. */
  private void feed(
      ResNetGraph model, int[] order, IntFunction<float[]> input, Consumer<DataSet> consumer) {
    List<List<Writable>> records =
        new AbstractList<>() {
          @Override
          public List<Writable> get(int i) {
            return List.of(
                new NDArrayWritable(model.input(input.apply(order[i]), 1)),
                new IntWritable(order[i] % heads * classes + labels[order[i]]));
          }

          @Override
          public int size() {
            return order.length;
          }
        };
    AsyncDataSetIterator batches =
        new AsyncDataSetIterator(
            new RecordReaderDataSetIterator(
                new CollectionRecordReader(records), options.batch(), 1, heads * classes),
            PREFETCH,
            false);
    try {
      while (batches.hasNext()) {
        consumer.accept(batches.next());
      }
    } catch (RuntimeException e) {
      // The prefetch thread wraps whatever it meets, such as an unreadable image.
      throw Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
          .filter(BadInputException.class::isInstance)
          .map(RuntimeException.class::cast)
          .findFirst()
          .orElse(e);
    } finally {
      batches.shutdown();
    }
  }

  private float[] classWeights() {
    float[] weights = new float[classes];
    for (int picture : train) {
      weights[labels[picture]]++;
    }
    for (int k = 0; k < classes; k++) {
      weights[k] = options.balanced() ? train.length / (classes * weights[k]) : 1;
    }
    return weights;
  }
}
