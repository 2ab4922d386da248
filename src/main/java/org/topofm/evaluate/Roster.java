package org.topofm.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.topofm.core.Groups;
import org.topofm.core.math.Seeds;
import org.topofm.learn.Folds;

/**
 * The recordings of a study, and whose they are.
 *
 * @param source names the cohort in errors
 * @param classes the positive class comes last
 */
public record Roster(String source, List<String> classes, List<Member> members) {
  /**
   * One recording.
   *
   * @param group recordings of one group are never split: a subject's, a namesake's, and those of
   *     subjects who share a recording
   * @param external whether it belongs to the separate test cohort
   */
  public record Member(
      String recording, String subject, int label, String batch, int group, boolean external) {
    Member labelled(int other) {
      return new Member(recording, subject, other, batch, group, external);
    }
  }

  public int subjects() {
    return (int) members.stream().map(Member::subject).distinct().count();
  }

  /**
   * The same recordings with the main cohort's labels dealt anew. Groups of one class exchange
   * theirs, and a group that is in several classes has those shuffled within it.
   */
  public Roster shuffled(long seed) {
    return shuffled(seed, group -> 0);
  }

  /**
   * The same, where groups exchange labels only within the block that {@code blockOf} gives each.
   */
  public Roster shuffled(long seed, IntUnaryOperator blockOf) {
    Map<Integer, BitSet> classesOf = classesOfGroups();
    List<Member> plain =
        heads().stream()
            .filter(head -> requireNonNull(classesOf.get(head.group)).cardinality() == 1)
            .toList();
    Map<Integer, Integer> labels = new HashMap<>();
    Groups.sorted(plain, head -> blockOf.applyAsInt(head.group))
        .forEach(
            (block, own) -> {
              int[] order =
                  Seeds.permutation(own.size(), block == 0 ? seed : Seeds.of(seed, -block));
              for (int i = 0; i < order.length; i++) {
                labels.put(own.get(i).group(), own.get(order[i]).label());
              }
            });
    List<Member> dealt = new ArrayList<>();
    for (Member each : members) {
      int[] own = requireNonNull(classesOf.get(each.group)).stream().toArray();
      int label = labels.getOrDefault(each.group, each.label);
      if (own.length > 1) {
        int[] swap = Seeds.permutation(own.length, Seeds.of(seed, 1L + each.group));
        label = own[swap[Arrays.binarySearch(own, each.label)]];
      }
      dealt.add(each.external ? each : each.labelled(label));
    }
    return new Roster(source, classes, dealt);
  }

  /** The stratum of each of the {@link #heads}: its group's class, or mixture of classes. */
  int[] strata() {
    Map<Integer, BitSet> classesOf = classesOfGroups();
    return heads().stream()
        .map(head -> classesOf.get(head.group))
        .mapToInt(Folds::stratum)
        .toArray();
  }

  private Map<Integer, BitSet> classesOfGroups() {
    return Folds.classesOf(
        members.stream().mapToInt(Member::label).toArray(),
        members.stream().mapToInt(Member::group).toArray());
  }

  /** The first recording of each group of the main cohort. */
  List<Member> heads() {
    Set<Integer> seen = new HashSet<>();
    return members.stream().filter(each -> !each.external && seen.add(each.group)).toList();
  }
}
