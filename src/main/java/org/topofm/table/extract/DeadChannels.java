package org.topofm.table.extract;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.Amplitudes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;

/**
 * The channels that are constant or NaN in every recording.
 *
 * @param reference the one of them that is zero throughout, as a stored reference is; empty if none
 *     or several are
 */
public record DeadChannels(List<String> names, String reference) {
  public static final DeadChannels NONE = new DeadChannels(List.of(), "");

  private static final int WINDOW = 4096;

  /** A file of whole numbers may not hold 0 exactly. This is a share of the signal's deviation. */
  private static final double ZERO = 0.05;

  /**
   * A channel is cleared as soon as it varies anywhere, so this usually reads only the first
   * seconds of the first recording.
   */
  static DeadChannels of(Cohort cohort, List<String> channels) {
    List<String> suspects = new ArrayList<>(channels);
    List<String> zero = new ArrayList<>(channels);
    for (CohortEntry entry : cohort.entries()) {
      Recording recording = entry.open();
      Header header = entry.header();
      for (int from = 0; from < header.samples() && !suspects.isEmpty(); from += WINDOW) {
        double[][] values =
            recording
                .samples()
                .read(
                    header.indicesWithStandIns(suspects),
                    from,
                    Math.min(WINDOW + 1, header.samples() - from));
        int[] present = header.indices(suspects);
        suspects.removeAll(
            Arrays.stream(Indices.where(values.length, c -> present[c] >= 0 && varies(values[c])))
                .mapToObj(suspects::get)
                .toList());
      }
      if (suspects.isEmpty()) {
        return NONE;
      }
      double limit = ZERO * Amplitudes.of(recording);
      zero.removeIf(name -> !suspects.contains(name) || !header.used().contains(name));
      zero.removeIf(
          name ->
              !(Math.abs(recording.samples().read(header.indices(List.of(name)), 0, 1)[0][0])
                  <= limit));
    }
    return new DeadChannels(List.copyOf(suspects), zero.size() == 1 ? zero.get(0) : "");
  }

  private static boolean varies(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).distinct().limit(2).count() > 1;
  }

  void tell(Listener listener) {
    if (!names.isEmpty()) {
      listener.warn(
          "Channels left out, as they are flat or NaN in every recording: "
              + Text.some(names)
              + "."
              + (reference.isEmpty()
                  ? ""
                  : " "
                      + reference
                      + " is zero, so it is taken as the reference electrode: under an average"
                      + " reference it counts, and gets its signal back. --exclude overrules"
                      + " that."));
    }
  }
}
