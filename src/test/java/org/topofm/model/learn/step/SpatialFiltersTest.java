package org.topofm.model.learn.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.topofm.core.Listener;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Symmetric;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.SpatialCovarianceSet;
import org.topofm.model.learn.Clouds;

class SpatialFiltersTest {
  /**
   * Two sources have the variances 4 and 1 in one class and 1 and 4 in the other. Three channels
   * mix them, so the covariances are singular.
   */
  @Test
  void filtersUnmixTheSourcesOfARankDeficientSignal() {
    RealMatrix mixing = new Array2DRowRealMatrix(new double[][] {{1, 2}, {2, -1}, {-3, -1}});
    float[][] rows =
        Stream.of(new double[] {4, 1}, new double[] {1, 4})
            .map(
                sources ->
                    Floats.narrow(
                        Symmetric.upper(
                            mixing
                                .multiply(MatrixUtils.createRealDiagonalMatrix(sources))
                                .multiply(mixing.transpose())
                                .getData())))
            .toArray(float[][]::new);
    List<String> channels = List.of("C3", "Cz", "C4");
    TrainingTable table =
        new TrainingTable(
            "csp",
            Clouds.rows(rows, new int[] {0, 1}, new int[2], 2),
            List.of(),
            TableColumns.of(
                List.of(new SpatialCovarianceSet(FeatureOptions.DEFAULT).columns(channels)),
                channels),
            List.of(),
            Listener.LOG);
    float[][] logVariances = SpatialFilters.step(1).fit(table, 0).apply(rows, List.of());
    assertThat(logVariances[1][0] - logVariances[0][0])
        .isCloseTo((float) Math.log(4), within(1e-3f));
    assertThat(logVariances[0][1] - logVariances[1][1])
        .isCloseTo((float) Math.log(4), within(1e-3f));
  }
}
