package org.topofm.model.design;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.feature.signal.Segment;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.Traits;
import org.topofm.input.recording.Span;

/**
 * The labelled rows of a table. What is averaged, permuted and resampled follows from its level.
 *
 * @param source names the cohort in errors
 * @param classes the positive class comes last
 * @param level what has a class, as it was decided at reading
 * @param rows those of the main cohort come first
 * @param classesOf the classes of each group of the main cohort, in the order of its first
 *     recording. They are those of the whole study, so tables that lose different rows still share
 *     their folds.
 * @param earlier what in the table was fitted, before the study, to some of its subjects
 */
public record Design(
    String source,
    List<String> classes,
    Level level,
    List<Member> members,
    List<Row> rows,
    Map<Integer, BitSet> classesOf,
    List<Earlier> earlier) {
  /**
   * Something that was fitted to some groups.
   *
   * @param file where it came from
   * @param made such as "weights were fine-tuned"
   */
  public record Earlier(String file, String made, Set<Integer> groups) {
    public boolean saw(Member member) {
      return groups.contains(member.group());
    }
  }

  /** The design of a whole study, from a row for each trial. */
  public static Design of(String source, List<String> classes, Level level, List<Row> rows) {
    Map<Integer, BitSet> classesOf = new LinkedHashMap<>();
    rows.stream()
        .filter(row -> !row.member().external())
        .forEach(
            row ->
                classesOf
                    .computeIfAbsent(row.member().group(), group -> new BitSet())
                    .set(row.label()));
    return new Design(
        source,
        classes,
        level,
        rows.stream().map(Row::member).distinct().toList(),
        rows,
        classesOf,
        List.of());
  }

  /** The same study with other rows. */
  Design with(List<Row> others) {
    return new Design(source, classes, level, members, others, classesOf, earlier);
  }

  /** The same rows, made by something that may have been fitted to some of the recordings. */
  public Design after(String file, String made, Predicate<Member> seen) {
    Set<Integer> groups =
        members.stream().filter(seen).map(Member::group).collect(Collectors.toSet());
    return groups.isEmpty()
        ? this
        : new Design(
            source,
            classes,
            level,
            members,
            rows,
            classesOf,
            Stream.concat(earlier.stream(), Stream.of(new Earlier(file, made, groups))).toList());
  }

  /**
   * The design in which each trial has given way to its segments.
   *
   * @param segments all of a recording's
   * @param kept those of them that have a row
   */
  public Design segmented(IntFunction<List<Segment>> segments, IntFunction<IntStream> kept) {
    List<Row> cut = new ArrayList<>();
    Groups.inOrder(rows, row -> row.member().number())
        .forEach(
            (member, trials) -> {
              List<Segment> all = segments.apply(member);
              kept.apply(member)
                  .forEach(s -> cut.add(trials.get(all.get(s).trial()).at(s, all.get(s).span())));
            });
    return with(cut);
  }

  /** A design of its own, of some of the rows. */
  public Design only(int[] which) {
    return of(source, classes, level, Arrays.stream(which).mapToObj(rows::get).toList());
  }

  /**
   * For each of some rows, a number that it shares with those of its group, or of its trial, or
   * with none.
   */
  public int[] units(Level unit, int[] which) {
    Map<List<Integer>, Integer> numbers = new HashMap<>();
    return switch (unit) {
      case SUBJECT -> groups(which);
      case TRIAL ->
          Arrays.stream(which)
              .mapToObj(rows::get)
              .mapToInt(
                  row ->
                      numbers.computeIfAbsent(
                          List.of(row.member().number(), row.trial()), trial -> numbers.size()))
              .toArray();
      case SEGMENT -> IntStream.range(0, which.length).toArray();
    };
  }

  /** The same design with a row for each trial, which spans those of its segments. */
  public Design byTrial() {
    int[] trials = units(Level.TRIAL, all());
    return with(
        by(row -> trials[row], all()).stream()
            .map(own -> joined(rows.get(own[0]), rows.get(own[own.length - 1])))
            .toList());
  }

  private static Row joined(Row first, Row last) {
    return first.at(first.segment(), new Span(first.span().from(), last.span().to()));
  }

  /**
   * The share of the main cohort's groups that have several classes; 0 unless every class is among
   * theirs.
   */
  public double mixedShare() {
    List<BitSet> mixed =
        classesOf.values().stream().filter(held -> held.cardinality() > 1).toList();
    boolean whole =
        mixed.stream().flatMapToInt(BitSet::stream).distinct().count() == classes.size();
    return whole ? (double) mixed.size() / classesOf.size() : 0;
  }

  public int size() {
    return rows.size();
  }

  public Member member(int row) {
    return rows.get(row).member();
  }

  public int label(int row) {
    return rows.get(row).label();
  }

  public int[] labels(int[] which) {
    return Arrays.stream(which).map(this::label).toArray();
  }

  public List<Traits> facts(int[] which) {
    return Arrays.stream(which).mapToObj(row -> rows.get(row).facts()).toList();
  }

  public BitSet classesAmong(int[] which) {
    BitSet held = new BitSet();
    Arrays.stream(which).forEach(row -> held.set(label(row)));
    return held;
  }

  public int[] groups(int[] which) {
    return Arrays.stream(which).map(row -> member(row).group()).toArray();
  }

  /** How many people there are in the main cohort, or in the test cohort. */
  public int subjects(boolean external) {
    return (int)
        members.stream()
            .filter(each -> each.external() == external)
            .map(Member::subject)
            .distinct()
            .count();
  }

  /** The listed rows of each subject, or whatever else {@code key} names, in the keys' order. */
  public <K extends Comparable<K>> List<int[]> by(IntFunction<K> key, int[] which) {
    return Groups.sorted(Arrays.stream(which).boxed().toList(), key::apply).values().stream()
        .map(same -> same.stream().mapToInt(row -> row).toArray())
        .toList();
  }

  public int[] all() {
    return IntStream.range(0, size()).toArray();
  }

  /** The rows of the main cohort. */
  public int[] internal() {
    return Indices.where(size(), row -> !member(row).external());
  }

  /** The batches of the main cohort, in order. */
  public List<String> batches() {
    return Arrays.stream(internal())
        .mapToObj(row -> member(row).batch())
        .distinct()
        .sorted()
        .toList();
  }

  /** The classes of a group of the main cohort. */
  public BitSet classesOf(int group) {
    return requireNonNull(classesOf.get(group));
  }

  /**
   * The design with the main cohort's labels permuted at random, within the block that {@code
   * blockOf} gives each group. A draw that leaves a class too few groups to train and test on is
   * repeated.
   */
  public Design permuted(long seed, IntUnaryOperator blockOf) {

    for (long draw = seed; ; draw = Seeds.of(draw, 1)) {
      Design permuted = Permutation.random(this, draw, blockOf).applied();
      if (IntStream.range(0, classes.size())
          .allMatch(k -> permuted.groupsOf(k) >= Math.min(2, groupsOf(k)))) {
        return permuted;
      }
    }
  }

  /**
   * The design in which the trials of each group of the main cohort have exchanged their labels.
   */
  public Design permutedWithinSubjects(long seed) {
    int[] trials = units(Level.TRIAL, all());
    List<Row> drawn = new ArrayList<>(rows);
    for (int[] ofGroup : by(row -> member(row).group(), internal())) {
      List<int[]> units = by(row -> trials[row], ofGroup);
      int[] order = Seeds.permutation(units.size(), Seeds.of(seed, member(ofGroup[0]).group()));
      for (int u = 0; u < order.length; u++) {
        int label = label(units.get(order[u])[0]);
        Arrays.stream(units.get(u)).forEach(row -> drawn.set(row, rows.get(row).labelled(label)));
      }
    }
    return with(drawn);
  }

  private long groupsOf(int label) {
    return classesOf.values().stream().filter(held -> held.get(label)).count();
  }

  /** Resamples of the subjects, within their classes and batches. */
  public Resamples resamples(int count, long seed) {
    return new Resamples(this, count, seed);
  }
}
