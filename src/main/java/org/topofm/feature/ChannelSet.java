package org.topofm.feature;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Workers;
import org.topofm.core.math.Indices;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Stretch;

/** A set whose features each give one value a channel, and so can be drawn as maps. */
public interface ChannelSet extends FeatureSet {
  /**
   * The {@link #features} of one channel's segment, or the share of them that one of the {@link
   * #bands} gives.
   */
  double[] of(double[] x, double rate);

  /** The signals that give the features in turn, for a set that filters whole runs further. */
  default Stream<Stretch> bands(Stretch block, Workers workers) {
    return Stream.of(block);
  }

  /** The fewest samples that a segment needs. */
  default int shortest() {
    return 4;
  }

  @Override
  default void check(String source, double rate, int samples) {
    if (samples < shortest()) {
      throw new BadInputException(
          source,
          "segments of "
              + samples
              + " samples are too short for the "
              + name()
              + " features, which need "
              + shortest(),
          "use longer segments");
    }
  }

  @Override
  default List<Column> columns(List<String> channels) {
    return features().stream()
        .flatMap(
            feature ->
                channels.stream()
                    .map(channel -> new Column(feature + "." + channel, feature, List.of(channel))))
        .toList();
  }

  @Override
  default double[][] compute(Stretch block, Workers workers) {
    int channels = block.signal().length;
    int width = features().size() * channels;
    double[][] rows =
        Arrays.stream(block.quality())
            .map(quality -> new double[quality == Quality.GOOD ? width : 0])
            .toArray(double[][]::new);
    Iterator<Stretch> bands = bands(block, workers).iterator();
    for (int b = 0; bands.hasNext(); b++) {
      fill(rows, b, bands.next(), workers);
    }
    return rows;
  }

  private void fill(double[][] rows, int number, Stretch band, Workers workers) {
    int channels = band.signal().length;
    workers.forEach(
        rows.length * channels,
        task -> {
          double[] row = rows[task / channels];
          if (row.length > 0) {
            double[] values = of(band.segment(task / channels, task % channels), band.rate());
            for (int f = 0; f < values.length; f++) {
              row[(number * values.length + f) * channels + task % channels] = values[f];
            }
          }
        });
  }

  /**
   * The donor's value is moved by the mean ratio, or else difference, between the two at the other
   * channels.
   */
  @Override
  default double[] filled(Gap gap) {
    int[] shared = Indices.where(gap.channels(), gap::shared);
    double[] row = gap.row().clone();
    double[] donor = gap.donor();
    boolean positive = StatUtils.min(row) > 0 && StatUtils.min(donor) > 0;
    double level =
        Arrays.stream(shared)
            .mapToDouble(c -> positive ? Math.log(row[c] / donor[c]) : row[c] - donor[c])
            .average()
            .orElse(0);
    gap.missing().stream()
        .forEach(c -> row[c] = positive ? donor[c] * Math.exp(level) : donor[c] + level);
    return row;
  }
}
