package org.topofm.model.learn.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.core.math.Seeds;
import org.topofm.model.learn.LabelledRows;
import smile.base.mlp.Layer;
import smile.base.mlp.LayerBuilder;
import smile.base.mlp.MultilayerPerceptron;
import smile.base.mlp.OutputFunction;
import smile.classification.LogisticRegression;
import smile.classification.MLP;
import smile.math.MathEx;
import smile.math.TimeFunction;
import smile.math.matrix.Matrix;

/**
 * Dense layers that end in one logistic unit: Smile's MLP or, with no hidden layer, its logistic
 * regression.
 */
record Perceptron(List<Dense> layers, String activation) implements Scorer {
  static final List<String> ACTIVATIONS = List.of("relu", "tanh", "logistic");
  private static final int BATCH = 16;

  /** A row of weights for each output. */
  record Dense(double[][] weights, double[] bias) {}

  static Perceptron logistic(LabelledRows training, int[] y, Parameters given) {
    // Smile takes no weights, so the rows are repeated, and the penalty grows with their number.
    int[] rows = training.repeated(training.copies(), given.seed());
    double penalty = given.number("penalty") * training.copies();
    double[][] x = Floats.widen(training.x());
    double[][] repeated = Arrays.stream(rows).mapToObj(row -> x[row]).toArray(double[][]::new);
    double[] w =
        LogisticRegression.binomial(repeated, Indices.pick(y, rows), penalty, 1e-5, 500)
            .coefficients();
    return new Perceptron(
        List.of(
            new Dense(
                new double[][] {Arrays.copyOf(w, w.length - 1)}, new double[] {w[w.length - 1]})),
        "logistic");
  }

  static Perceptron mlp(LabelledRows training, int[] y, Parameters given) {
    String activation = given.text("activation");
    long seed = given.seed();
    // Smile multiplies through ND4J's OpenBLAS, which must stay on this thread.
    Matrices.useThreads(1);
    MathEx.setSeed(seed);
    List<LayerBuilder> builders = new ArrayList<>(List.of(Layer.input(training.width())));
    for (String layer : Text.split(given.text("layers"), "-")) {
      int units = Integer.parseInt(layer);
      builders.add(
          activation.equals("relu")
              ? Layer.rectifier(units)
              : activation.equals("tanh") ? Layer.tanh(units) : Layer.sigmoid(units));
    }
    builders.add(Layer.mle(1, OutputFunction.SIGMOID));
    MLP net = new MLP(builders.toArray(LayerBuilder[]::new));
    net.setLearningRate(TimeFunction.constant(0.05));
    net.setMomentum(TimeFunction.constant(0.8));
    net.setWeightDecay(given.number("decay"));
    net.setClipNorm(5);
    double[][] x = Floats.widen(training.x());
    for (int epoch = 0; epoch < given.whole("epochs"); epoch++) {
      // Each epoch draws the rows anew by their weights.
      int[] drawn = training.repeated(1, Seeds.of(seed, -1L - epoch));
      int[] order = Indices.pick(drawn, Seeds.permutation(drawn.length, Seeds.of(seed, epoch)));
      for (int from = 0; from < order.length; from += BATCH) {
        int[] batch = Arrays.copyOfRange(order, from, Math.min(order.length, from + BATCH));
        net.update(
            Arrays.stream(batch).mapToObj(i -> x[i]).toArray(double[][]::new),
            Arrays.stream(batch).map(i -> y[i]).toArray());
      }
    }
    return of(net, activation);
  }

  static Perceptron of(MLP net, String activation) {
    Stream<Layer> layers =
        Stream.concat(
            Arrays.stream(SmileFields.read(MultilayerPerceptron.class, "net", net, Layer[].class))
                .skip(1),
            Stream.of(SmileFields.read(MultilayerPerceptron.class, "output", net, Layer.class)));
    return new Perceptron(
        layers
            .map(
                layer ->
                    new Dense(
                        SmileFields.read(Layer.class, "weight", layer, Matrix.class).toArray(),
                        SmileFields.read(Layer.class, "bias", layer, double[].class)))
            .toList(),
        activation);
  }

  @Override
  public double[] score(float[][] rows) {
    return Arrays.stream(rows)
        .mapToDouble(row -> Math.tanh(logOdds(Floats.widen(row)) / 2))
        .toArray();
  }

  private double logOdds(double[] row) {
    double[] values = row;
    for (int l = 0; l < layers.size(); l++) {
      double[] next = layers.get(l).bias().clone();
      for (int o = 0; o < next.length; o++) {
        next[o] += MathEx.dot(layers.get(l).weights()[o], values);
        if (l < layers.size() - 1) {
          next[o] =
              activation.equals("relu")
                  ? Math.max(0, next[o])
                  : activation.equals("tanh") ? Math.tanh(next[o]) : MathEx.sigmoid(next[o]);
        }
      }
      values = next;
    }
    return values[0];
  }
}
