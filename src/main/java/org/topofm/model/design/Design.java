package org.topofm.model.design;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;

/**
 * A study's recordings, whose they are, and the labelled rows of a table over them.
 *
 * @param source names the cohort in errors
 * @param classes the positive class comes last
 * @param members those of the main cohort come first
 * @param classesOf the classes of each group of the main cohort, in the order of its first
 *     recording. They are those of the whole study, so tables that lose different rows still share
 *     their folds.
 */
public record Design(
    String source,
    List<String> classes,
    List<Member> members,
    List<Row> rows,
    Map<Integer, BitSet> classesOf) {
  /**
   * One recording.
   *
   * @param group recordings of one group are never split: a subject's, a namesake's, and those of
   *     subjects who share a recording
   * @param external whether it belongs to the separate test cohort
   */
  public record Member(
      String recording, String subject, String batch, int group, boolean external) {}

  /**
   * One segment of the recording at position {@code member}, and its class.
   *
   * @param trial the number of its trial in that recording, or -1 if recordings are studied whole
   * @param onset that of its trial's event, in seconds
   */
  public record Row(int member, int segment, int label, int trial, double onset) {
    public Row(int member, int segment, int label) {
      this(member, segment, label, -1, 0);
    }

    Row at(int otherSegment) {
      return new Row(member, otherSegment, label, trial, onset);
    }

    Row labelled(int other) {
      return new Row(member, segment, other, trial, onset);
    }
  }

  /** A design with a row for each of the members, which have these labels. */
  public static Design of(String source, List<String> classes, List<Member> members, int[] labels) {
    return of(
        source,
        classes,
        members,
        IntStream.range(0, labels.length).mapToObj(m -> new Row(m, 0, labels[m])).toList());
  }

  /** A design with these rows: one for each recording, or for each trial. */
  public static Design of(
      String source, List<String> classes, List<Member> members, List<Row> rows) {
    Map<Integer, BitSet> classesOf = new LinkedHashMap<>();
    for (Row row : rows) {
      Member member = members.get(row.member);
      if (!member.external) {
        classesOf.computeIfAbsent(member.group, group -> new BitSet()).set(row.label);
      }
    }
    return new Design(source, classes, members, rows, classesOf);
  }

  /**
   * The design in which each row has given way to those of its segments.
   *
   * @param segments the segments of a recording that have a row
   * @param trials for a recording, the trial of each of its segments
   */
  public Design segmented(IntFunction<IntStream> segments, IntFunction<int[]> trials) {
    List<Row> cut = new ArrayList<>();
    Groups.inOrder(rows, Row::member)
        .forEach(
            (member, whole) -> {
              int[] trialOf = trials.apply(member);
              segments
                  .apply(member)
                  .forEach(s -> cut.add(whole.get(Math.max(0, trialOf[s])).at(s)));
            });
    return new Design(source, classes, members, cut, classesOf);
  }

  /** A design of its own, with a member for each of some rows. */
  public Design only(int[] which) {
    List<Row> kept = new ArrayList<>();
    for (int row : which) {
      kept.add(new Row(kept.size(), 0, label(row), rows.get(row).trial, rows.get(row).onset));
    }
    return of(source, classes, Arrays.stream(which).mapToObj(this::member).toList(), kept);
  }

  /** Whether the labels are those of trials, and not of whole recordings. */
  public boolean hasTrials() {
    return !rows.isEmpty() && rows.get(0).trial >= 0;
  }

  /**
   * A number for each of some rows that only the rows of one trial share. Without trials each row
   * has its own.
   */
  public int[] trials(int[] which) {
    if (!hasTrials()) {
      return IntStream.range(0, which.length).toArray();
    }
    Map<List<Integer>, Integer> numbers = new HashMap<>();
    return Arrays.stream(which)
        .mapToObj(rows::get)
        .mapToInt(
            row -> numbers.computeIfAbsent(List.of(row.member, row.trial), trial -> numbers.size()))
        .toArray();
  }

  /** The same design with only the first row of each trial. */
  public Design byTrial() {
    int[] trials = trials(all());
    List<Row> firsts =
        IntStream.range(0, size())
            .filter(row -> row == 0 || trials[row] != trials[row - 1])
            .mapToObj(rows::get)
            .toList();
    return new Design(source, classes, members, firsts, classesOf);
  }

  public int size() {
    return rows.size();
  }

  public Member member(int row) {
    return members.get(rows.get(row).member);
  }

  public int label(int row) {
    return rows.get(row).label;
  }

  public int[] labels(int[] which) {
    return Arrays.stream(which).map(this::label).toArray();
  }

  public int[] groups(int[] which) {
    return Arrays.stream(which).map(row -> member(row).group).toArray();
  }

  /** How many people there are in the main cohort, or in the test cohort. */
  public int subjects(boolean external) {
    return (int)
        members.stream()
            .filter(each -> each.external == external)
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
    return Indices.where(size(), row -> !member(row).external);
  }

  /** The batches of the main cohort, in order. */
  public List<String> batches() {
    return Arrays.stream(internal())
        .mapToObj(row -> member(row).batch)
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
   * repeated. Trials exchange labels within their subject instead.
   */
  public Design permuted(long seed, IntUnaryOperator blockOf) {
    if (hasTrials()) {
      return Permutation.ofTrials(this, seed);
    }
    for (long draw = seed; ; draw = Seeds.of(draw, 1)) {
      Design permuted = Permutation.random(this, draw, blockOf).applied();
      if (IntStream.range(0, classes.size())
          .allMatch(k -> permuted.groupsOf(k) >= Math.min(2, groupsOf(k)))) {
        return permuted;
      }
    }
  }

  private long groupsOf(int label) {
    return classesOf.values().stream().filter(held -> held.get(label)).count();
  }

  /** Resamples of the subjects, within their classes and batches. */
  public Resamples resamples(int count, long seed) {
    return new Resamples(this, count, seed);
  }
}
