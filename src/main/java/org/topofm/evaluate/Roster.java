package org.topofm.evaluate;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.topofm.core.math.Seeds;

/**
 * The people of a study.
 *
 * @param classes the positive class comes last
 */
public record Roster(List<String> classes, List<Person> people) {
  /**
   * One subject.
   *
   * @param group people of one group are never split; it is shared where two names hold the same
   *     recording
   * @param external whether the subject belongs to the separate test cohort
   */
  public record Person(String name, int label, int group, boolean external) {}

  /** The same people with their labels dealt anew among the groups of the main cohort. */
  public Roster shuffled(long seed) {
    List<Person> heads = heads();
    int[] order = Seeds.permutation(heads.size(), seed);
    Map<Integer, Integer> labels = new HashMap<>();
    for (int i = 0; i < order.length; i++) {
      labels.put(heads.get(i).group(), heads.get(order[i]).label());
    }
    return new Roster(
        classes,
        people.stream()
            .map(
                person ->
                    new Person(
                        person.name(),
                        labels.getOrDefault(person.group(), person.label()),
                        person.group(),
                        person.external()))
            .toList());
  }

  /** The first person of each group of the main cohort. */
  List<Person> heads() {
    Set<Integer> seen = new HashSet<>();
    return people.stream()
        .filter(person -> !person.external() && seen.add(person.group()))
        .toList();
  }
}
