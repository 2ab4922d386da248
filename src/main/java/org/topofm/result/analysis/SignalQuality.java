package org.topofm.result.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.Keyed;
import org.topofm.core.math.Floats;
import org.topofm.feature.Units;
import org.topofm.feature.profile.Survey;
import org.topofm.feature.signal.ChannelFault;
import org.topofm.input.cohort.RecordingId;
import org.topofm.model.evaluate.Estimate;
import org.topofm.table.extract.Clipping;
import org.topofm.table.extract.RecordingFeatures;

/**
 * The state of a cohort's signal.
 *
 * @param unit that of the samples
 * @param recordings by class; none if the samples were not at hand
 */
public record SignalQuality(
    String unit, List<String> channels, List<Row> recordings, List<Spectrum> spectra) {
  public static final SignalQuality UNKNOWN =
      new SignalQuality("", List.of(), List.of(), List.of());

  /** What stands out about one electrode of one recording. */
  public enum State implements Keyed {
    GOOD,
    /** Not in the file, or marked as bad there. */
    ABSENT,
    FLAT,
    NOISY,
    /** It sits at the amplifier's limit. */
    CLIPPED,
    REPAIRED,
    /** It made segments be left out. */
    REJECTED
  }

  /**
   * One electrode of one recording.
   *
   * @param flat as in {@link Survey.Faults}
   * @param noisy likewise
   * @param rejected the share of the recording's segments that it spoiled
   * @param clipped as in {@link Clipping}
   */
  public record Cell(
      ChannelFault fault,
      boolean repaired,
      double flat,
      double noisy,
      double rejected,
      double clipped) {
    public State state() {
      if (repaired) {
        return State.REPAIRED;
      }
      return switch (fault) {
        case MISSING -> State.ABSENT;
        case FLAT -> State.FLAT;
        case WILD, UNCORRELATED -> State.NOISY;
        case NONE ->
            clipped > 0
                ? State.CLIPPED
                : flat > 0
                    ? State.FLAT
                    : rejected > 0 ? State.REJECTED : noisy > 0 ? State.NOISY : State.GOOD;
      };
    }

    /** How much of the recording its state holds for. */
    public double share() {
      return repaired || fault != ChannelFault.NONE
          ? 1
          : clipped > 0 ? clipped : flat > 0 ? flat : rejected > 0 ? rejected : noisy;
    }
  }

  /** One recording, with a cell a channel and the share of its segments that were left out. */
  public record Row(RecordingId id, List<Cell> cells, double leftOut) {
    /** The share of its data that has a fault or was left out. */
    double badness() {
      return leftOut + cells.stream().mapToDouble(Cell::share).average().orElse(0);
    }
  }

  /**
   * One class's mean over subjects at each {@link Survey#BIN_HERTZ}, in decibels, with its 95%
   * interval.
   */
  public record Spectrum(String label, int subjects, List<Estimate> decibels) {}

  /**
   * From each recording's survey and clipping, and what an extractor kept of it. The order of the
   * classes gives them their colours.
   */
  public static SignalQuality of(
      List<String> classes,
      List<String> channels,
      List<Optional<Survey>> surveys,
      List<Clipping> clipping,
      List<RecordingFeatures> kept) {
    if (surveys.stream().anyMatch(Optional::isEmpty)) {
      return UNKNOWN;
    }
    List<Row> rows = new ArrayList<>();
    Map<String, Map<String, List<double[]>>> byClass =
        new TreeMap<>(Comparator.comparingInt(classes::indexOf));
    for (int e = 0; e < kept.size(); e++) {
      Survey survey = surveys.get(e).orElseThrow();
      RecordingId id = kept.get(e).entry().id();
      rows.add(row(channels, survey, clipping.get(e), kept.get(e)));
      if (survey.decibels().length > 0) {
        byClass
            .computeIfAbsent(id.label(), label -> new TreeMap<>())
            .computeIfAbsent(id.subject(), subject -> new ArrayList<>())
            .add(survey.decibels());
      }
    }
    rows.sort(Comparator.comparingInt(row -> classes.indexOf(row.id().label())));
    List<Spectrum> spectra = new ArrayList<>();
    byClass.forEach((label, subjects) -> spectra.add(spectrum(label, subjects.values())));
    return new SignalQuality(
        Units.ofSignal(surveys.stream().allMatch(each -> each.orElseThrow().inMicrovolts())),
        channels,
        rows,
        spectra);
  }

  private static Row row(
      List<String> channels, Survey survey, Clipping clipping, RecordingFeatures kept) {
    List<String> surveyed = kept.entry().header().among(channels);
    double segments = Math.max(1, kept.segments().size());
    List<Cell> cells = new ArrayList<>();
    for (String channel : channels) {
      int at = surveyed.indexOf(channel);
      Survey.Faults faults =
          at < 0 ? new Survey.Faults(ChannelFault.MISSING, 0, 0) : survey.channels().get(at);
      cells.add(
          new Cell(
              faults.fault(),
              kept.rebuilt().contains(channel),
              Floats.rounded(faults.flat()),
              Floats.rounded(faults.noisy()),
              Floats.rounded(kept.blamed().getOrDefault(channel, 0) / segments),
              Floats.rounded(clipping.shares().getOrDefault(channel, 0.0))));
    }
    return new Row(
        kept.entry().id(),
        cells,
        Floats.rounded((kept.segments().size() - kept.kept().length) / segments));
  }

  /** Over the frequencies that every recording of the class reaches. */
  private static Spectrum spectrum(String label, Collection<List<double[]>> subjects) {
    int bins =
        subjects.stream().flatMap(List::stream).mapToInt(each -> each.length).min().orElseThrow();
    int count = subjects.size();
    double t = count < 2 ? 0 : new TDistribution(count - 1).inverseCumulativeProbability(0.975);
    List<Estimate> decibels = new ArrayList<>();
    for (int k = 0; k < bins; k++) {
      int bin = k;
      double[] bySubject =
          subjects.stream()
              .mapToDouble(
                  each -> each.stream().mapToDouble(row -> row[bin]).average().orElseThrow())
              .toArray();
      double mean = StatUtils.mean(bySubject);
      double reach = t * Math.sqrt(StatUtils.variance(bySubject) / count);
      decibels.add(new Estimate(mean, mean - reach, mean + reach));
    }
    return new Spectrum(label, count, decibels);
  }

  /** The recordings that have any fault, the worst first. */
  public List<Row> worst() {
    return recordings.stream()
        .filter(row -> row.badness() > 0)
        .sorted(Comparator.comparingDouble(row -> -row.badness()))
        .toList();
  }
}
