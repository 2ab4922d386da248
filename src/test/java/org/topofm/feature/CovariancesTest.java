package org.topofm.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.math.Symmetric;
import org.topofm.feature.signal.Filter;
import org.topofm.support.Cli;
import org.topofm.support.Shared;

class CovariancesTest {
  /**
   * One second of 64 narrow-band series has few degrees of freedom, so most eigenvalues are zero.
   */
  @Test
  void singularMatricesHaveTheLogarithmOfTheirShrunkenForm() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Filter narrow = Filter.butterworth(4, 1, 4, 160);
      List<double[]> series =
          Stream.generate(
                  () ->
                      narrow.zeroPhase(
                          DoubleStream.generate(random::nextGaussian).limit(800).toArray()))
              .limit(64)
              .toList();
      double[][] matrix = Symmetric.covariance(series, 300, 160);
      double[] upper = Covariances.upperLogarithm(matrix);
      // The trace of C log C is the sum of v log v over its eigenvalues, which an SVD gives too.
      double expected =
          Arrays.stream(
                  new SingularValueDecomposition(new Array2DRowRealMatrix(matrix))
                      .getSingularValues())
              .map(v -> v * Math.log(v + 1e-6 * Symmetric.meanDiagonal(matrix)))
              .sum();
      double trace = 0;
      for (int i = 0, at = 0; i < 64; i++) {
        for (int j = i; j < 64; j++) {
          trace += (i == j ? 1 : 2) * matrix[i][j] * upper[at++];
        }
      }
      assertThat(trace).isCloseTo(expected, within(1e-4));
    }
  }

  @Test
  void oneSecondOfARealDenseCapHasCovariances(@TempDir Path folder) {
    assertThat(
            Cli.ok(
                    "features",
                    Shared.path("data/S001R04-all-channels.edf"),
                    "--set covariance --segment 1 --cache none --out",
                    folder.resolve("f.csv"))
                .out())
        .contains("125 rows");
  }
}
