package org.topofm.feature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.topofm.core.BadInputException;
import org.topofm.core.Workers;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Symmetric;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Stretch;

/**
 * The upper triangle of the logarithm of the covariance between the channels and their delayed
 * copies (Carrara and Papadopoulo, 2023). The delays let one matrix hold each pair's spectrum and
 * phase.
 */
final class LaggedCovarianceSet implements FeatureSet {
  private static final String NAME = "lagged-covariance";

  /** The channels themselves, and three delayed copies. */
  private static final int COPIES = 4;

  /** The step between copies is one sample at this rate, and as long at any other. */
  private static final double RATE = 128;

  /** The share of the mean variance that is added to the diagonal. */
  private static final double RIDGE = 1e-4;

  private final int mostChannels;
  private final Shrinkage shrinkage;

  LaggedCovarianceSet(FeatureOptions options) {
    mostChannels = options.whole("lagged-channels");
    shrinkage = Shrinkage.of(options);
  }

  /** The work grows with the cube of the channels, so a dense cap may be thinned evenly. */
  private int[] used(int channels) {
    return Indices.evenly(channels, mostChannels);
  }

  @Override
  public String key() {
    return NAME + " of " + mostChannels + shrinkage.key();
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
  public void check(String source, double rate, int samples) {
    if (samples <= 2 * delay(COPIES - 1, rate)) {
      throw new BadInputException(
          source, "segments of " + samples + " samples are too short for " + NAME, "lengthen them");
    }
  }

  @Override
  public List<Column> columns(List<String> all) {
    List<String> channels = Arrays.stream(used(all.size())).mapToObj(all::get).toList();
    int count = channels.size();
    IntFunction<String> label = i -> channels.get(i % count) + "@" + i / count;
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < COPIES * count; i++) {
      for (int j = i; j < COPIES * count; j++) {
        List<String> pair = List.of(channels.get(i % count), channels.get(j % count));
        columns.add(new Column(NAME + "." + label.apply(i) + "-" + label.apply(j), NAME, pair));
      }
    }
    return columns;
  }

  @Override
  public int width(List<String> channels) {
    int side = COPIES * used(channels.size()).length;
    return side * (side + 1) / 2;
  }

  @Override
  public double[][] compute(Stretch block, Workers workers) {
    IntFunction<double[]> row =
        s -> block.quality()[s] == Quality.GOOD ? of(block, s) : new double[0];
    return workers.map(block.starts().length, row).toArray(double[][]::new);
  }

  @Override
  public double[] filled(Gap gap) {
    return new CovarianceGap(gap, used(gap.channels()), COPIES).filled();
  }

  private double[] of(Stretch block, int segment) {
    int length = block.length() - delay(COPIES - 1, block.rate());
    List<double[]> stack = new ArrayList<>();
    for (int copy = 0; copy < COPIES; copy++) {
      int from = block.starts()[segment] + delay(copy, block.rate());
      for (int channel : used(block.signal().length)) {
        stack.add(Arrays.copyOfRange(block.signal()[channel], from, from + length));
      }
    }
    double[][] matrix = shrinkage.applied(Symmetric.covariance(stack, 0, length));
    double ridge = RIDGE * Symmetric.meanDiagonal(matrix);
    for (int i = 0; i < matrix.length; i++) {
      matrix[i][i] += ridge;
    }
    return Covariances.upperLogarithm(matrix);
  }

  private static int delay(int copy, double rate) {
    return (int) Math.max(copy, Math.round(copy * rate / RATE));
  }
}
