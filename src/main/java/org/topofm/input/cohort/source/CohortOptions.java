package org.topofm.input.cohort.source;

import java.util.Map;
import org.topofm.core.BadInputException;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.ReadOptions;

/**
 * How to find the recordings of a cohort and tell whose they are. An empty string means not given.
 *
 * @param subjectPattern a regular expression on a file's path; its first group is the subject
 */
public record CohortOptions(
    ReadOptions read,
    FileChoice choice,
    LabelSource labels,
    String subjectPattern,
    Namesakes namesakes) {

  public CohortOptions {
    EventChoice events = read.events();
    if (labels.named()
        && events.labels().size() > 1
        && !events.classes().keySet().containsAll(events.labels())) {
      throw new BadInputException(
          "--events",
          "it gives the classes, and so does --label-pattern or --label-column",
          "keep one; events without = only say where the segments lie");
    }
  }

  /** The same files, with their classes and subjects from these patterns. */
  CohortOptions withPatterns(String ofLabels, String ofSubjects) {
    return new CohortOptions(
        read,
        choice,
        new LabelSource(null, "", "", "", ofLabels, Map.of(), false),
        ofSubjects,
        namesakes);
  }

  /** The same, in which equal names are one person unless the user says otherwise. */
  CohortOptions sameUnlessSaid() {
    return new CohortOptions(
        read,
        choice,
        labels,
        subjectPattern,
        namesakes == Namesakes.UNKNOWN ? Namesakes.SAME : namesakes);
  }

  /** A pattern is the user's own word on who is who, so equal names are then one person. */
  Namesakes reading() {
    return namesakes == Namesakes.UNKNOWN && !subjectPattern.isEmpty() ? Namesakes.SAME : namesakes;
  }
}
