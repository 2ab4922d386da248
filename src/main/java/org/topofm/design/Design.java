package org.topofm.design;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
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

  /** One segment of the recording at position {@code member}, and its class. */
  public record Row(int member, int segment, int label) {}

  /** A design with a row for each of the members, which have these labels. */
  public static Design of(String source, List<String> classes, List<Member> members, int[] labels) {
    List<Row> rows = new ArrayList<>();
    Map<Integer, BitSet> classesOf = new LinkedHashMap<>();
    for (Member member : members) {
      int label = labels[rows.size()];
      rows.add(new Row(rows.size(), 0, label));
      if (!member.external) {
        classesOf.computeIfAbsent(member.group, group -> new BitSet()).set(label);
      }
    }
    return new Design(source, classes, members, rows, classesOf);
  }

  /** The design in which each row has given way to those of its recording's {@code segments}. */
  public Design segmented(IntFunction<IntStream> segments) {
    List<Row> cut =
        rows.stream()
            .flatMap(
                row -> segments.apply(row.member).mapToObj(s -> new Row(row.member, s, row.label)))
            .toList();
    return new Design(source, classes, members, cut, classesOf);
  }

  /** A design of its own, with a member for each of some rows. */
  public Design only(int[] which) {
    return of(source, classes, Arrays.stream(which).mapToObj(this::member).toList(), labels(which));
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

  private long groupsOf(int label) {
    return classesOf.values().stream().filter(held -> held.get(label)).count();
  }

  /** Resamples of the subjects, within their classes and batches. */
  public Resamples resamples(int count, long seed) {
    return new Resamples(this, count, seed);
  }
}
