package org.topofm.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.math.Seeds;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Traits;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.Trials;
import org.topofm.input.recording.Window;

/**
 * A cohort of any kind of study, in memory, with the faults that guards exist for. Each subject has
 * a mixing and a spectrum of their own.
 */
public record Planted(Kind kind, Set<Fault> faults) {
  public static final int SUBJECTS = 16;
  private static final List<String> CHANNELS =
      List.of("F7", "F8", "C3", "Cz", "C4", "P3", "Pz", "P4");
  private static final int RATE = 128;
  private static final int TRIALS = 8;
  private static final int SECONDS = 2;

  /** Where the classes come from, and where the segments lie. */
  public enum Kind {
    CLASS_OF_SUBJECT(2, false),
    CLASS_OF_RECORDING(2, false),
    CLASS_OF_TRIAL(3, true),
    EVENT_LOCKED(2, true),
    FILE_FOR_EACH_TRIAL(8, false),
    TRIALS_OF_ONE_CLASS(2, true);

    private final int runs;
    private final boolean events;

    Kind(int runs, boolean events) {
      this.runs = runs;
      this.events = events;
    }

    public boolean oneClassEach() {
      return this == CLASS_OF_SUBJECT || this == EVENT_LOCKED || this == TRIALS_OF_ONE_CLASS;
    }

    public boolean scoresTrials() {
      return this == CLASS_OF_TRIAL || this == FILE_FOR_EACH_TRIAL || this == TRIALS_OF_ONE_CLASS;
    }
  }

  /** What a cohort holds besides noise. */
  public enum Fault {
    /** No fault: a rhythm lies at C3 in one class, and at C4 in the other. */
    EFFECT,
    /** That effect is the other way round in the second batch. */
    REVERSED_IN_A_BATCH,
    GAZE,
    OFFSET,
    MUSCLE,
    MAINS,
    BLOCKS,
    /** Each recording has one class, and those of one have lost a component. */
    RANK,
    /** Each recording has one class, and those of one have a wild electrode. */
    WILD_ELECTRODE,
    /** Each recording has one class, and a covariate that goes with it. */
    COVARIATE,
    /** Subjects 0 and 2 are one person, and so on for every four. */
    TWO_NAMES,
    /** The last run of subjects 0 and 4 is a copy of subject 0's first. */
    COPIES,
    /** Events are half a window apart. A resting study asks for overlap in its config. */
    OVERLAP
  }

  public Planted(Kind kind, Fault... faults) {
    this(kind, Set.of(faults));
  }

  public static String name(int subject, int run) {
    return "s" + subject + "-" + run;
  }

  /** The recording whose signal this one has. */
  public String original(String name) {
    return has(Fault.COPIES)
            && Set.of(name(0, kind.runs - 1), name(4, kind.runs - 1)).contains(name)
        ? name(0, 0)
        : name;
  }

  /** The seconds of its recording at which a row starts. Every row lasts two. */
  public double start(int trial, int segment) {
    return (kind.events ? trial : segment) * spacing();
  }

  public Cohort cohort() {
    return cohort((recording, trial) -> Optional.empty());
  }

  /**
   * The cohort, in which the signal follows the classes that {@code followed} gives, and not the
   * labels.
   */
  public Cohort cohort(BiFunction<String, Integer, Optional<String>> followed) {
    List<CohortEntry> entries = new ArrayList<>();
    for (int subject = 0; subject < SUBJECTS; subject++) {
      for (int run = 0; run < kind.runs; run++) {
        entries.add(entry(subject, run, followed));
      }
    }
    return new Cohort(kind.name(), entries, List.of(), List.of());
  }

  private boolean has(Fault fault) {
    return faults.contains(fault);
  }

  private double spacing() {
    return has(Fault.OVERLAP) ? SECONDS / 2.0 : SECONDS;
  }

  private String label(int subject, int run, int trial) {
    boolean byTrial =
        kind == Kind.CLASS_OF_TRIAL
            && Stream.of(Fault.COVARIATE, Fault.RANK, Fault.WILD_ELECTRODE).noneMatch(this::has);
    int draw =
        has(Fault.BLOCKS)
            ? 2 * trial / TRIALS
            : Seeds.permutation(TRIALS, 10L * subject + run)[trial];
    return (kind.oneClassEach() ? subject : byTrial ? draw : run) % 2 == 0 ? "a" : "b";
  }

  private CohortEntry entry(
      int subject, int run, BiFunction<String, Integer, Optional<String>> followed) {
    String name = name(subject, run);
    boolean byEvents = kind.events && kind.scoresTrials();
    List<Trials.Trial> trials =
        IntStream.range(0, kind.events ? TRIALS : 0)
            .mapToObj(
                t ->
                    new Trials.Trial(
                        byEvents ? label(subject, run, t) : "",
                        new Event("cue", t * spacing(), SECONDS)))
            .toList();
    double[][] signal =
        original(name).equals(name)
            ? signal(
                subject,
                run,
                t -> followed.apply(name, kind.events ? t : 0).orElse(label(subject, run, t)))
            : signal(0, 0, t -> label(0, 0, t));
    Header header =
        new Header(
                RATE,
                CHANNELS.stream().map(each -> new Channel(each, each, null)).toList(),
                signal[0].length,
                List.of())
            .with(new Trials(kind.events ? new Window(0, SECONDS) : Window.NONE, trials));
    RecordingId id =
        new RecordingId(
            name,
            "s" + subject,
            byEvents ? RecordingId.BY_TRIAL : label(subject, run, 0),
            "site" + 2 * subject / SUBJECTS);
    Map<String, String> facts =
        Map.of(
            "room",
            has(Fault.COVARIATE) ? label(subject, run, 0) : "r" + subject / 2 % 3,
            "age",
            String.valueOf(20 + subject * 5 % 13));
    return new CohortEntry(
            id, name, header, () -> new Recording(header, Samples.of(signal), List.of()), null)
        .with(id, Traits.NONE.plus(facts));
  }

  private double[][] signal(int subject, int run, IntFunction<String> labelOfTrial) {
    Random traits = Seeds.random(100 + (has(Fault.TWO_NAMES) ? subject & ~2 : subject));
    Random noise = Seeds.random(Seeds.of(subject, run + 1));
    int trials = kind == Kind.FILE_FOR_EACH_TRIAL ? TRIALS / 2 : TRIALS;
    List<String> labels = IntStream.range(0, trials).mapToObj(labelOfTrial).toList();
    double[][] signal = new double[CHANNELS.size()][trials * SECONDS * RATE];
    for (int source = 0; source < signal.length; source++) {
      int own = source;
      double[] mixing =
          IntStream.range(0, signal.length)
              .mapToDouble(c -> (c == own ? 1 : 0) + 0.25 * traits.nextGaussian())
              .toArray();
      double tint = 0.6 + 0.3 * traits.nextDouble();
      double value = 0;
      for (int t = 0; t < signal[0].length; t++) {
        value = tint * value + noise.nextGaussian();
        for (int c = 0; c < signal.length; c++) {
          signal[c][t] += mixing[c] * value;
        }
        signal[source][t] +=
            planted(
                source,
                (double) t / RATE,
                labels.get(t / (SECONDS * RATE)).equals("b"),
                2 * subject >= SUBJECTS);
      }
    }
    if (labels.get(0).equals("b")) {
      Arrays.setAll(
          signal[7],
          t ->
              has(Fault.RANK)
                  ? 0.7 * (signal[5][t] + signal[6][t])
                  : has(Fault.WILD_ELECTRODE) ? 20 * signal[7][t] : signal[7][t]);
    }
    return signal;
  }

  private double planted(int channel, double time, boolean b, boolean secondBatch) {
    DoubleUnaryOperator wave = hertz -> Math.sin(2 * Math.PI * hertz * time + channel);
    boolean left = b != (has(Fault.REVERSED_IN_A_BATCH) && secondBatch);
    // The rhythm fades at a trial's ends, where a step would show in every band.
    double swell = 11 * Math.abs(Math.sin(Math.PI * time / SECONDS));
    double rhythm =
        has(Fault.EFFECT) && channel == (left ? 2 : 4) ? swell * wave.applyAsDouble(11) : 0;
    double gaze =
        has(Fault.GAZE) && channel == 0 && time % SECONDS > 0.25 && time % SECONDS < 1 ? 20 : 0;
    double high =
        has(Fault.MUSCLE) || has(Fault.MAINS) ? wave.applyAsDouble(has(Fault.MAINS) ? 49 : 41) : 0;
    return rhythm + (b ? gaze + 3 * high + (has(Fault.OFFSET) ? 20 : 0) : 0);
  }
}
