package org.topofm.input.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Trials;

/**
 * The recordings that a command works on.
 *
 * @param problems one message for each file that could not be used
 * @param notes what was assumed, each said once
 * @param level what has a class, and so is scored. It is decided at reading, and holds whatever is
 *     left out later.
 */
public record Cohort(
    String source,
    List<CohortEntry> entries,
    List<String> problems,
    List<String> notes,
    Level level) {
  private static final int FEW_FILES = 3;
  private static final double CLOCK_DRIFT = 1e-3;
  private static final String RESAMPLE = "pass --resample HZ to bring all to one rate";
  private static final String SHARE =
      "pass --shared-channels to use the channels that all have, or --repair to rebuild those that"
          + " a file marks as bad, or correct this file";

  /** A cohort as it was read. Its level follows from where the labels came from. */
  public Cohort(
      String source, List<CohortEntry> entries, List<String> problems, List<String> notes) {
    this(
        source, entries, problems, notes, Level.of(entries.stream().map(CohortEntry::id).toList()));
  }

  /** The class names in alphabetical order. */
  public List<String> classes() {
    return entries.stream().flatMap(entry -> entry.labels().stream()).distinct().sorted().toList();
  }

  /** What is scored, and why. */
  public String scoring() {
    if (level == Level.SUBJECT) {
      return "Subjects are scored, as the recordings have the classes.";
    }
    return eventColumns().isEmpty()
        ? "Each recording is scored as a trial, as most subjects have several of a class, and a"
            + " mean by class would use the answer."
        : "Trials are scored, as the events give the classes.";
  }

  /** The headings of the cells that its rows' events have. */
  public List<String> eventColumns() {
    return trials().findAny().isPresent() ? Event.COLUMNS : List.of();
  }

  /** The choice that would find its trials in other recordings. */
  public EventChoice eventChoice() {
    Map<String, String> classes = new TreeMap<>();
    trials().forEach(trial -> classes.put(trial.event().name(), trial.label()));
    return new EventChoice(classes, entries.get(0).header().trials().window(), "", false);
  }

  /** The trials of all the chosen events. */
  public Stream<Trials.Trial> trials() {
    return entries.stream().flatMap(entry -> entry.header().trials().chosen().stream());
  }

  /** The paths that the cohort was read from. */
  public Stream<String> sources() {
    return Stream.concat(Stream.of(source), entries.stream().map(CohortEntry::source));
  }

  public List<String> subjects() {
    return entries.stream().map(entry -> entry.id().subject()).distinct().toList();
  }

  public Map<String, Integer> subjectsByClass() {
    Map<String, Integer> counts = new TreeMap<>();
    for (String label : classes()) {
      counts.put(
          label,
          with(entries.stream().filter(entry -> entry.labels().contains(label)).toList())
              .subjects()
              .size());
    }
    return counts;
  }

  /** The same cohort with other recordings. */
  public Cohort with(List<CohortEntry> others) {
    return new Cohort(source, others, problems, notes, level);
  }

  /** The same cohort, in which each recording knows the others of its subject. */
  public Cohort withRuns() {
    Map<String, Iterator<CohortEntry>> joined = new HashMap<>();
    Groups.inOrder(entries, entry -> entry.id().subject())
        .forEach((subject, runs) -> joined.put(subject, CohortEntry.joined(runs).iterator()));
    return with(
        entries.stream()
            .map(entry -> requireNonNull(joined.get(entry.id().subject())).next())
            .toList());
  }

  /** The same cohort with more notes. */
  public Cohort noting(List<String> more) {
    return new Cohort(
        source, entries, problems, Stream.concat(notes.stream(), more.stream()).toList(), level);
  }

  /** Stops with every problem at once, unless they may be skipped and a recording is left. */
  public Cohort checked(boolean skipBad) {
    if (!problems.isEmpty() && (!skipBad || entries.isEmpty())) {
      throw new BadInputException(
          faults(),
          entries.isEmpty()
              ? "No usable recording is left."
              : problems.size()
                  + " of "
                  + (problems.size() + entries.size())
                  + " recordings cannot be used. Repair them, or pass --skip-bad to go on without"
                  + " them.");
    }
    return this;
  }

  /** Its problems, in which a fault that many files share is said once. */
  public List<String> faults() {
    UnaryOperator<String> file = problem -> StringUtils.substringBefore(problem, ": ");
    return Groups.inOrder(problems, problem -> StringUtils.substringAfter(problem, ": "))
        .values()
        .stream()
        .flatMap(
            same ->
                same.size() <= FEW_FILES
                    ? same.stream()
                    : Stream.of(
                        same.get(0)
                            + " So it is with "
                            + (same.size() - 1)
                            + " more: "
                            + Text.some(
                                same.stream()
                                    .skip(1)
                                    .map(file)
                                    .map(path -> path.replaceFirst(".*[/\\\\]", ""))
                                    .toList())
                            + "."))
        .toList();
  }

  /** Moves each entry that fails {@code check} to the problems. */
  public Cohort filtered(Consumer<CohortEntry> check) {
    List<CohortEntry> kept = new ArrayList<>();
    List<String> all = new ArrayList<>(problems);
    for (CohortEntry entry : entries) {
      try {
        check.accept(entry);
        kept.add(entry);
      } catch (BadInputException e) {
        all.add(String.valueOf(e.getMessage()));
      }
    }
    return new Cohort(source, kept, all, notes, level);
  }

  /**
   * Moves each recording that lacks one of these covariates to the problems, and refuses one that
   * all lack.
   */
  public Cohort having(List<Regressor> covariates) {
    covariates.forEach(each -> each.check(this));
    return filtered(entry -> covariates.forEach(each -> each.check(entry)));
  }

  /**
   * The channels of every recording. With {@code cut}, those that they share; otherwise they must
   * agree.
   */
  public List<String> channels(boolean cut) {
    if (!cut) {
      requireAll(withoutOdd(false, true), "channels");
    }
    List<String> shared = new ArrayList<>(entries.get(0).header().used());
    entries.forEach(entry -> shared.retainAll(entry.header().used()));
    if (shared.isEmpty()) {
      throw new BadInputException(
          source,
          "no EEG channel is in every recording",
          "see the channels with 'topofm inspect', and name them with --channels or --names");
    }
    return shared;
  }

  /** The cohort as repair will leave it: a channel that some files mark as bad counts in all. */
  public Cohort asRepaired() {
    Set<String> used =
        entries.stream()
            .flatMap(entry -> entry.header().used().stream())
            .collect(Collectors.toSet());
    return with(
        entries.stream()
            .map(
                entry ->
                    new CohortEntry(
                        entry.id(),
                        entry.source(),
                        entry.header().reviving(used),
                        entry::open,
                        null))
            .toList());
  }

  public void requireOneRate() {
    requireAll(withoutOdd(true, false), "rate");
  }

  /**
   * Moves the recordings whose rate or channels are not the usual ones to the problems, where those
   * must agree.
   */
  public Cohort withoutOdd(boolean sameRate, boolean sameChannels) {
    Cohort rated = sameRate ? agreeing(rates(), Cohort::rateDifference, RESAMPLE) : this;
    return sameChannels ? rated.agreeing(Cohort::channelSet, Cohort::difference, SHARE) : rated;
  }

  private <T> Cohort agreeing(
      Function<CohortEntry, T> property, BiFunction<T, T, String> describe, String fix) {
    if (entries.isEmpty()) {
      return this;
    }
    T usual =
        Collections.max(
                entries.stream()
                    .collect(
                        Collectors.groupingBy(property, LinkedHashMap::new, Collectors.counting()))
                    .entrySet(),
                Map.Entry.comparingByValue())
            .getKey();
    return filtered(
        entry -> {
          if (!property.apply(entry).equals(usual)) {
            throw new BadInputException(
                entry.source(),
                "it differs from the other recordings: "
                    + describe.apply(usual, property.apply(entry)),
                fix);
          }
        });
  }

  private void requireAll(Cohort agreeing, String what) {
    int odd = entries.size() - agreeing.entries.size();
    if (odd > 0) {
      throw new BadInputException(
          agreeing.problems.subList(problems.size(), agreeing.problems.size()),
          odd + " of " + entries.size() + " recordings in " + source + " differ in " + what + ".");
    }
  }

  /** Each recording's rate, as the commonest one within {@link #CLOCK_DRIFT} of it. */
  private Function<CohortEntry, String> rates() {
    List<Double> common =
        Groups.inOrder(entries, entry -> entry.header().rate()).entrySet().stream()
            .sorted(Comparator.comparingInt(same -> -same.getValue().size()))
            .map(Map.Entry::getKey)
            .toList();
    return entry ->
        Text.number(
            common.stream()
                .filter(rate -> Math.abs(entry.header().rate() / rate - 1) <= CLOCK_DRIFT)
                .findFirst()
                .orElseThrow());
  }

  private static String rateDifference(String usual, String odd) {
    return odd + " Hz, not " + usual;
  }

  private static Set<String> channelSet(CohortEntry entry) {
    return new TreeSet<>(entry.header().used());
  }

  private static String difference(Set<String> usual, Set<String> odd) {
    List<String> lacks = usual.stream().filter(name -> !odd.contains(name)).toList();
    List<String> adds = odd.stream().filter(name -> !usual.contains(name)).toList();
    return odd.size()
        + " channels, not "
        + usual.size()
        + (lacks.isEmpty() ? "" : "; lacks " + Text.some(lacks))
        + (adds.isEmpty() ? "" : "; adds " + Text.some(adds));
  }
}
