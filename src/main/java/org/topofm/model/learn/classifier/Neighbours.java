package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Matrices;
import org.topofm.model.learn.LabelledRows;
import smile.neighbor.LinearSearch;
import smile.neighbor.Neighbor;

/**
 * The k nearest neighbours by Smile's search, on Euclidean distances that come from one GEMM.
 *
 * @param votes each vector's weight in the vote
 */
record Neighbours(float[][] vectors, int[] y, double[] votes, int k) implements Scorer {
  static Neighbours fit(LabelledRows training, int[] y, Parameters given) {
    int k = given.whole("k");
    if (k > training.size()) {
      throw new BadInputException(
          "k-NN",
          "k = " + k + " is above the " + training.size() + " training rows",
          "lower k in the config, or use more data");
    }
    return new Neighbours(training.x(), y, training.weights(), k);
  }

  @Override
  public double[] score(float[][] rows) {
    double[] norms = Matrices.squaredNorms(vectors);
    double[] distances = new double[vectors.length];
    // The keys are row numbers and the query is -1, so a distance is a look-up.
    LinearSearch<Integer, Integer> search =
        LinearSearch.of(
            IntStream.range(0, y.length).boxed().toList(), (a, b) -> distances[Math.max(a, b)]);
    double[] scores = new double[rows.length];
    Matrices.forEachProduct(
        rows,
        vectors,
        (products, r) -> {
          double rowNorm = Matrices.dot(rows[r], rows[r]);
          Arrays.setAll(distances, v -> rowNorm + norms[v] - 2.0 * products[v]);
          double[] cast = new double[2];
          for (Neighbor<Integer, Integer> near : search.search(-1, k)) {
            cast[y[near.index]] += votes[near.index];
          }
          scores[r] = cast[1] / (cast[0] + cast[1]) - cast[0] / (cast[0] + cast[1]);
        });
    return scores;
  }
}
