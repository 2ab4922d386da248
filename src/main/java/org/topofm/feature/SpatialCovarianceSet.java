package org.topofm.feature;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.topofm.core.Workers;
import org.topofm.core.math.Symmetric;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Stretch;

/** The upper triangle of the channels' covariance, in the signal's own band. CSP starts from it. */
public final class SpatialCovarianceSet implements FeatureSet {
  public static final String NAME = "spatial-covariance";

  private final Shrinkage shrinkage;

  public SpatialCovarianceSet(FeatureOptions options) {
    shrinkage = Shrinkage.of(options);
  }

  @Override
  public String key() {
    return NAME + shrinkage.key();
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<String> features() {
    return List.of(NAME);
  }

  @Override
  public List<Column> columns(List<String> channels) {
    return Column.ofPairs(NAME, channels).toList();
  }

  @Override
  public double[][] compute(Stretch block, Workers workers) {
    IntFunction<double[]> row =
        s ->
            block.quality()[s] == Quality.GOOD
                ? Symmetric.upper(
                    shrinkage.applied(
                        Symmetric.covariance(
                            List.of(block.signal()), block.starts()[s], block.length())))
                : new double[0];
    return workers.map(block.starts().length, row).toArray(double[][]::new);
  }

  @Override
  public double[] filled(Gap gap) {
    int side = gap.channels();
    UnaryOperator<double[]> logarithm =
        row -> Covariances.upperLogarithm(Symmetric.fromUpper(row, side));
    Gap ofLogarithms = gap.with(logarithm.apply(gap.row()), logarithm.apply(gap.donor()));
    return Symmetric.upper(
        Covariances.exponential(
            new CovarianceGap(ofLogarithms, IntStream.range(0, side).toArray(), 1).filled(), side));
  }

  /** Any rate and length will do. */
  @Override
  public void check(String source, double rate, int samples) {}
}
