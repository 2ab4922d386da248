package org.topofm.input.cohort;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.input.recording.ChannelSummary;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;

/** Notices recordings of one cohort that seem to be in different units. */
public final class Amplitudes {
  private static final int SAMPLES = 4096;

  /** People differ up to about tenfold, so a thousandfold unit leaves a gap of at least this. */
  private static final double GAP = 100;

  private Amplitudes() {}

  /** The median channel's deviation over the first samples, or 0 if all are flat. */
  public static double of(Recording recording) {
    Header header = recording.header();
    double[] deviations =
        ChannelSummary.of(
                recording.part(0, Math.min(SAMPLES, header.samples())),
                header.indices(header.used()))
            .stream()
            .mapToDouble(ChannelSummary::std)
            .filter(std -> std > 0 && Double.isFinite(std))
            .sorted()
            .toArray();
    return deviations.length == 0 ? 0 : deviations[deviations.length / 2];
  }

  /** A warning, if the amplitudes by recording fall into groups that lie far apart. */
  public static Optional<String> warning(Map<String, Double> amplitudes) {
    List<Map.Entry<String, Double>> rising =
        amplitudes.entrySet().stream()
            .filter(each -> each.getValue() > 0)
            .sorted(Map.Entry.comparingByValue())
            .toList();
    int size = rising.size();
    IntToDoubleFunction level = i -> rising.get(i).getValue();
    IntToDoubleFunction step = i -> level.applyAsDouble(i) / level.applyAsDouble(i - 1);
    int cut =
        IntStream.range(1, size)
            .boxed()
            .max(Comparator.comparingDouble(step::applyAsDouble))
            .orElse(0);
    if (cut == 0
        || (step.applyAsDouble(cut) < GAP
            && level.applyAsDouble(size - 1) < 1000 * level.applyAsDouble(0))) {
      return Optional.empty();
    }
    boolean small = cut * 2 <= size;
    List<String> odd =
        rising.subList(small ? 0 : cut, small ? cut : size).stream()
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    return Optional.of(
        Remarks.warning(
            Text.format(
                "The amplitude of %s is about %.0f times %s than that of the other recordings, so"
                    + " the units may differ. Export all in one unit.",
                Text.some(odd),
                level.applyAsDouble((cut + size) / 2) / level.applyAsDouble(cut / 2),
                small ? "smaller" : "larger")));
  }
}
