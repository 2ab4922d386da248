package org.topofm.evaluate;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.topofm.core.math.Seeds;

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
   * @param group recordings of one group are never split: a subject's, and those of subjects who
   *     share a recording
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

  /** The same recordings with their labels dealt anew among the groups of the main cohort. */
  public Roster shuffled(long seed) {
    List<Member> heads = heads();
    int[] order = Seeds.permutation(heads.size(), seed);
    Map<Integer, Integer> labels = new HashMap<>();
    for (int i = 0; i < order.length; i++) {
      labels.put(heads.get(i).group(), heads.get(order[i]).label());
    }
    Stream<Member> dealt =
        members.stream().map(each -> each.labelled(labels.getOrDefault(each.group, each.label)));
    return new Roster(source, classes, dealt.toList());
  }

  /** The first recording of each group of the main cohort. */
  List<Member> heads() {
    Set<Integer> seen = new HashSet<>();
    return members.stream().filter(each -> !each.external && seen.add(each.group)).toList();
  }
}
