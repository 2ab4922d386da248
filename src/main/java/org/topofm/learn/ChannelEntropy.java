package org.topofm.learn;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.topofm.signal.Stretch;

/**
 * Ranks channels by the Shannon entropy of their samples, pooled over training segments and rounded
 * to whole units.
 */
public final class ChannelEntropy {
  public static final List<String> RANKINGS = List.of("entropy", "entropy-difference");

  private ChannelEntropy() {}

  /**
   * Each segment's histograms: for every channel the count of distinct values, then each value and
   * how often it occurs.
   */
  public static double[][] histograms(Stretch block) {
    return IntStream.range(0, block.starts().length)
        .mapToObj(
            s -> {
              DoubleStream.Builder row = DoubleStream.builder();
              for (int c = 0; c < block.signal().length; c++) {
                double[] sorted =
                    Arrays.stream(block.segment(s, c))
                        .map(value -> Math.rint(value) + 0.0)
                        .sorted()
                        .toArray();
                int[] starts =
                    IntStream.rangeClosed(0, sorted.length)
                        .filter(t -> t == 0 || t == sorted.length || sorted[t] != sorted[t - 1])
                        .toArray();
                row.add(starts.length - 1);
                for (int k = 1; k < starts.length; k++) {
                  row.add(sorted[starts[k - 1]]).add(starts[k] - starts[k - 1]);
                }
              }
              return row.build().toArray();
            })
        .toArray(double[][]::new);
  }

  /**
   * Each channel's entropy in bits over all rows, or the gap between its highest and lowest class.
   */
  public static double[] scores(
      String ranking, List<double[]> histograms, int[] labels, int channels) {
    List<double[]> perClass =
        (ranking.equals("entropy") ? IntStream.of(-1) : Arrays.stream(labels).distinct())
            .mapToObj(
                label ->
                    entropies(
                        IntStream.range(0, labels.length)
                            .filter(r -> label < 0 || labels[r] == label)
                            .mapToObj(histograms::get)
                            .toList(),
                        channels))
            .toList();
    return IntStream.range(0, channels)
        .mapToDouble(
            c -> {
              DoubleSummaryStatistics values =
                  perClass.stream().mapToDouble(entropies -> entropies[c]).summaryStatistics();
              return ranking.equals("entropy")
                  ? values.getMax()
                  : values.getMax() - values.getMin();
            })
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
