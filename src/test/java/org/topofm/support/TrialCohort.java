package org.topofm.support;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.topofm.core.math.Seeds;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Clock;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.Window;

/**
 * Synthetic runs of trials. The subjects differ in their gains, their mix of classes and their
 * counts of runs and trials. A trial of class b weakens the 11 Hz rhythm at C3, and one of class a
 * at C4.
 *
 * @param effect the share of the rhythm that a trial takes away
 * @param gaze how far the eyes move with the cue, in microvolts
 * @param blocks whether each run has one class first and then the other, over a drift
 */
public record TrialCohort(int subjects, double effect, double gaze, boolean blocks, long seed) {
  public static final List<String> CHANNELS = List.of("F7", "F8", "C3", "Cz", "C4", "Pz");
  public static final int RATE = 80;
  private static final int SPACING = 3;

  private record Run(String subject, String name, List<Event> events, double[][] signal) {}

  private List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    for (int s = 0; s < subjects; s++) {
      Random random = Seeds.random(Seeds.of(seed, s));
      double[] gains = random.doubles(CHANNELS.size(), 3, 12).toArray();
      double share = 0.3 + 0.3 * random.nextDouble();
      for (int r = 0; r < 2 + s % 2; r++) {
        int count = 10 + random.nextInt(8);
        int[] order = Seeds.permutation(count, random.nextLong());
        boolean swapped = (s + r) % 2 == 0 && blocks;
        List<Event> events =
            IntStream.range(0, count)
                .mapToObj(
                    t ->
                        new Event(
                            ((blocks ? t : order[t]) < share * count) != swapped ? "a" : "b",
                            1 + SPACING * t,
                            2))
                .toList();
        runs.add(new Run("s" + s, "s" + s + "-" + r, events, signal(events, gains, random)));
      }
    }
    return runs;
  }

  private double[][] signal(List<Event> events, double[] gains, Random random) {
    double[][] signal = new double[CHANNELS.size()][RATE * (1 + SPACING * events.size())];
    for (int t = 0; t < signal[0].length; t++) {
      double time = (double) t / RATE;
      Event event = events.get(Math.max(0, (int) (time - 1) / SPACING));
      double since = time - event.onset();
      boolean a = event.name().equals("a");
      for (int c = 0; c < signal.length; c++) {
        boolean weak = since >= 0 && since < 2 && c == (a ? 4 : 2);
        double rhythm = (weak ? 1 - effect : 1) * Math.sin(2 * Math.PI * (11 + 0.37 * c) * time);
        double eyes = since > 0.25 && since < 1 && c < 2 ? gaze * (a ? 1 : -1) * (1 - 2 * c) : 0;
        signal[c][t] =
            gains[c] * (rhythm + random.nextGaussian() * (blocks ? 1 + time / 40 : 1)) + eyes;
      }
    }
    return signal;
  }

  /** In memory, with each event's own two seconds as its window. */
  public Cohort cohort() {
    EventChoice choice = EventChoice.parse(List.of("a,b"), new Window(0, 2));
    List<CohortEntry> entries = new ArrayList<>();
    for (Run run : runs()) {
      Header header =
          new Header(
              RATE,
              CHANNELS.stream().map(name -> new Channel(name, name, null)).toList(),
              run.signal[0].length,
              List.of());
      entries.add(
          new CohortEntry(
              new RecordingId(run.name, run.subject, RecordingId.BY_TRIAL, ""),
              run.name,
              header.with(
                  choice.among(run.name, run.events, header, Clock.of(header), remark -> {})),
              () -> new Recording(header, Samples.of(run.signal), List.of()),
              null));
    }
    return new Cohort("trials", entries, List.of(), List.of());
  }

  /** As a folder a subject of EDF files, whose trigger channel has 1 for class a and 2 for b. */
  public Path write(Path folder) {
    for (Run run : runs()) {
      double[] codes = new double[run.signal[0].length];
      run.events.forEach(
          each ->
              Arrays.fill(
                  codes,
                  (int) (RATE * each.onset()),
                  (int) (RATE * (each.onset() + 2)),
                  each.name().equals("a") ? 1 : 2));
      Edf.of(CHANNELS, run.signal, RATE)
          .signal("Trigger", "", 500, RATE, t -> codes[t])
          .write(folder.resolve(run.subject).resolve(run.name + ".edf"));
    }
    return folder;
  }
}
