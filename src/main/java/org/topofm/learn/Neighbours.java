package org.topofm.learn;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Matrices;
import smile.classification.KNN;

/** Smile's k nearest neighbours, on Euclidean distances that come from one GEMM. */
record Neighbours(float[][] vectors, int[] y, int k) implements Scorer {
  static Neighbours fit(LabelledRows training, int[] y, Parameters given) {
    int k = given.whole("k");
    if (k > training.size()) {
      throw new BadInputException(
          "k-NN",
          "k = " + k + " is above the " + training.size() + " training rows",
          "lower k in the config, or use more data");
    }
    return new Neighbours(training.x(), y, k);
  }

  @Override
  public double[] score(float[][] rows) {
    double[] norms = Matrices.squaredNorms(vectors);
    double[] distances = new double[vectors.length];
    // The keys are row numbers and the query is -1, so a distance is a look-up.
    KNN<Integer> knn =
        KNN.fit(
            IntStream.range(0, y.length).boxed().toArray(Integer[]::new),
            y,
            k,
            (a, b) -> distances[Math.max(a, b)]);
    double[] scores = new double[rows.length];
    double[] shares = new double[2];
    Matrices.forEachProduct(
        rows,
        vectors,
        (products, r) -> {
          double own = Matrices.dot(rows[r], rows[r]);
          Arrays.setAll(distances, v -> own + norms[v] - 2.0 * products[v]);
          knn.predict(-1, shares);
          scores[r] = shares[1] - shares[0];
        });
    return scores;
  }
}
