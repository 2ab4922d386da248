package org.topofm.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.cohort.CohortEntry;
import org.topofm.cohort.RecordingId;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.evaluate.Roster;

/** Settles a cohort's classes and people. */
public final class Rosters {
  private static final Pattern NEGATIVE =
      Pattern.compile(
          "(?i).*(control|healthy|normal|typical|negative).*|hc|nc|cn|td|tdc|ctl|ctrl|con|cs|no|none|non[_"
              + " -].*|false|0");

  private Rosters() {}

  /**
   * The classes with the positive one last. By default that is the first that does not sound like a
   * control.
   */
  public static List<String> classes(String where, List<String> labels, String positive) {
    if (labels.contains(RecordingId.UNLABELLED)) {
      throw new BadInputException(
          where,
          "the recordings have no class labels",
          "put them in one folder a class, or give a manifest with a label column; for BIDS, pass"
              + " --label-column");
    }
    if (labels.size() < 2) {
      throw new BadInputException(
          where,
          "there is one class only (" + labels.get(0) + ")",
          "give the folder that holds a subfolder for each of two or more classes");
    }
    String chosen =
        labels.stream()
            .filter(
                label ->
                    positive.isEmpty()
                        ? !NEGATIVE.matcher(label).matches()
                        : label.equalsIgnoreCase(positive))
            .findFirst()
            .orElseGet(
                () ->
                    positive.isEmpty()
                        ? labels.get(labels.size() - 1)
                        : Names.require(where, "positive class", positive, labels));
    return Stream.concat(labels.stream().filter(label -> !label.equals(chosen)), Stream.of(chosen))
        .toList();
  }

  /** The roster of the entries. Subjects who share a recording join one group. */
  public static Roster of(
      String where,
      List<String> classes,
      List<CohortEntry> entries,
      Set<String> external,
      List<List<CohortEntry>> duplicates) {
    List<String> names = entries.stream().map(entry -> entry.id().subject()).distinct().toList();
    int[] group = IntStream.range(0, names.size()).toArray();
    for (List<CohortEntry> pair : duplicates) {
      if (external.contains(pair.get(0).id().subject())
          != external.contains(pair.get(1).id().subject())) {
        throw new BadInputException(
            pair.get(1).source(),
            "this test recording is also in the training data, as " + pair.get(0).source(),
            "remove it from one of the two");
      }
      int kept = group[names.indexOf(pair.get(0).id().subject())];
      int merged = group[names.indexOf(pair.get(1).id().subject())];
      Arrays.setAll(group, p -> group[p] == merged ? kept : group[p]);
    }
    List<Roster.Member> members = new ArrayList<>();
    for (CohortEntry entry : entries) {
      RecordingId id = entry.id();
      members.add(
          new Roster.Member(
              id.name(),
              id.subject(),
              classes.indexOf(id.label()),
              id.batch(),
              group[names.indexOf(id.subject())],
              external.contains(id.subject())));
    }
    return new Roster(where, classes, members);
  }
}
