package org.topofm.feature.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Indices;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Trials;

/**
 * The course of the eyes after each event, from the unfiltered signal. A zero-phase filter would
 * carry a later movement back to the onset.
 *
 * @param names what each trace is
 */
public record EyeMovements(List<String> names, List<Trace> traces) {
  private static final Pattern EOG =
      Pattern.compile("(?i).*eog.*|[lr]oc\\b.*|eye.*|e[12]-[ma][12]");

  /** The eyes have not yet moved this long after a cue, so it gives their level before. */
  private static final double LATENCY = 0.125;

  /** The first second is taken in quarters, and so is the rest of the trial. */
  private static final int PARTS = 4;

  /** One channel, plus {@code sign} times another. */
  public record Trace(int channel, int other, int sign) {}

  /**
   * A recording's EOG channels; or else F7 - F8 for the horizontal and Fp1 + Fp2 for the vertical.
   */
  public static EyeMovements of(Header header) {
    List<Channel> channels = header.channels();
    EyeMovements eyes = new EyeMovements(new ArrayList<>(), new ArrayList<>());
    for (int c :
        Indices.where(channels.size(), at -> EOG.matcher(channels.get(at).label()).matches())) {
      eyes.names.add(channels.get(c).label());
      eyes.traces.add(new Trace(c, c, 0));
    }
    if (eyes.traces.isEmpty()) {
      eyes.add(channels, "F7", -1, "F8");
      eyes.add(channels, "Fp1", 1, "Fp2");
    }
    return eyes;
  }

  private void add(List<Channel> channels, String first, int sign, String second) {
    List<String> all = channels.stream().map(Channel::name).toList();
    if (all.contains(first) && all.contains(second)) {
      names.add(first + (sign < 0 ? " - " : " + ") + second);
      traces.add(new Trace(all.indexOf(first), all.indexOf(second), sign));
    }
  }

  /** How many values each trace gives a trial. */
  public static int values() {
    return 2 * PARTS;
  }

  /**
   * For each trace, its mean in each part of a trial less its level at the onset. It reads nothing
   * before the onset or beyond the trial's end, and a part without samples gives 0.
   */
  public double[] in(Recording recording, Trials trials, int number) {
    Header header = recording.header();
    long onset = Math.round(trials.get(number).place().start() * header.rate());
    int end = Math.min(trials.span(number, header.rate()).to(), header.samples());
    double[] row = new double[traces.size() * values()];
    for (int i = 0; onset >= 0 && onset < end && i < traces.size(); i++) {
      Trace trace = traces.get(i);
      double[][] pair =
          recording
              .samples()
              .read(new int[] {trace.channel, trace.other}, (int) onset, (int) (end - onset));
      double[] course = MathArrays.ebeAdd(pair[0], MathArrays.scale(trace.sign, pair[1]));
      double second = Math.min(header.rate(), course.length);
      double level = mean(course, 0, LATENCY * header.rate());
      for (int part = 0; part < PARTS; part++) {
        double rest = (course.length - second) / PARTS;
        row[i * values() + part] =
            mean(course, part * second / PARTS, (part + 1) * second / PARTS) - level;
        row[i * values() + PARTS + part] =
            mean(course, second + part * rest, second + (part + 1) * rest) - level;
      }
    }
    return Arrays.stream(row).map(value -> Double.isFinite(value) ? value : 0).toArray();
  }

  private static double mean(double[] x, double from, double to) {
    return Arrays.stream(x, (int) Math.min(x.length, from), (int) Math.min(x.length, to))
        .average()
        .orElse(Double.NaN);
  }
}
