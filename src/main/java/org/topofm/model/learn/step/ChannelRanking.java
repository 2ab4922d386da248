package org.topofm.model.learn.step;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.topofm.core.Keyed;
import org.topofm.core.math.Indices;
import org.topofm.feature.Column;
import org.topofm.feature.signal.Stretch;

/**
 * Keeps the {@code top} channels by the Shannon entropy of their samples, pooled over training
 * segments and rounded to whole units.
 */
public record ChannelRanking(Measure measure, int top) implements FoldStep {
  /** The entropy over all rows, or the gap between the highest and the lowest class. */
  public enum Measure implements Keyed {
    ENTROPY,
    ENTROPY_DIFFERENCE
  }

  @Override
  public RowTransform fit(TrainingTable table, long seed) {
    List<String> channels = table.columns().channels();
    double[] bits = scores(table.histograms(), table.rows().labels(), channels.size());
    List<ColumnChoice.Ranked> ranking = new ArrayList<>();
    for (int c : Indices.sorted(bits.length, each -> -bits[each])) {
      ranking.add(new ColumnChoice.Ranked(channels.get(c), bits[c]));
    }
    List<String> best = ranking.stream().limit(top).map(ColumnChoice.Ranked::channel).toList();
    List<Column> all = table.columns().all();
    return new ColumnChoice(
        Indices.where(all.size(), c -> best.containsAll(all.get(c).channels())), ranking);
  }

  @Override
  public boolean chooses() {
    return true;
  }

  @Override
  public boolean readsLabels() {
    return measure == Measure.ENTROPY_DIFFERENCE;
  }

  /**
   * Each segment's histograms: for every channel the count of distinct values, then each value and
   * how often it occurs.
   */
  public static double[][] histograms(Stretch block) {
    double[][] rows = new double[block.starts().length][];
    for (int s = 0; s < rows.length; s++) {
      DoubleStream.Builder row = DoubleStream.builder();
      for (int c = 0; c < block.signal().length; c++) {
        double[] sorted =
            Arrays.stream(block.segment(s, c))
                .map(value -> Math.rint(value) + 0.0)
                .sorted()
                .toArray();
        int n = sorted.length;
        int[] starts = Indices.where(n + 1, t -> t == 0 || t == n || sorted[t] != sorted[t - 1]);
        row.add(starts.length - 1);
        for (int k = 1; k < starts.length; k++) {
          row.add(sorted[starts[k - 1]]).add(starts[k] - starts[k - 1]);
        }
      }
      rows[s] = row.build().toArray();
    }
    return rows;
  }

  /** Each channel's measure in bits. */
  double[] scores(List<double[]> histograms, int[] labels, int channels) {
    if (measure == Measure.ENTROPY) {
      return entropies(histograms, channels);
    }
    List<double[]> byClass = new ArrayList<>();
    for (int label : Arrays.stream(labels).distinct().toArray()) {
      IntStream ofClass = IntStream.range(0, labels.length).filter(r -> labels[r] == label);
      byClass.add(entropies(ofClass.mapToObj(histograms::get).toList(), channels));
    }
    return IntStream.range(0, channels)
        .mapToObj(c -> byClass.stream().mapToDouble(bits -> bits[c]).summaryStatistics())
        .mapToDouble(bits -> bits.getMax() - bits.getMin())
        .toArray();
  }

  private static double[] entropies(List<double[]> rows, int channels) {
    int[] cursors = new int[rows.size()];
    double[] entropies = new double[channels];
    for (int c = 0; c < channels; c++) {
      // Values within 16 bits, which is nearly all of them, are counted in an array.
      double[] near = new double[1 << 16];
      Map<Double, Double> far = new TreeMap<>();
      for (int r = 0; r < cursors.length; r++) {
        double[] row = rows.get(r);
        int end = cursors[r] + 1 + 2 * (int) row[cursors[r]];
        for (int at = cursors[r] + 1; at < end; at += 2) {
          if (Math.abs(row[at]) < 1 << 15) {
            near[(int) row[at] + (1 << 15)] += row[at + 1];
          } else {
            far.merge(row[at], row[at + 1], Double::sum);
          }
        }
        cursors[r] = end;
      }
      double[] counts =
          DoubleStream.concat(
                  Arrays.stream(near).filter(count -> count > 0),
                  far.values().stream().mapToDouble(Double::doubleValue))
              .toArray();
      double total = Arrays.stream(counts).sum();
      entropies[c] =
          -Arrays.stream(counts).map(count -> count / total * Math.log(count / total)).sum()
              / Math.log(2);
    }
    return entropies;
  }
}
