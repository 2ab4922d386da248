package org.topofm.input.cohort.source;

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
  public static final CohortOptions NONE = of(ReadOptions.NONE);

  public CohortOptions {
    EventChoice events = read.events();
    if (events.given() && !(labels.pattern() + labels.labelColumn()).isEmpty()) {
      throw new BadInputException(
          "--events",
          "it gives the classes, and so does --label-pattern or --label-column",
          "keep one");
    }
    if (!events.given() && events.window().given()) {
      throw new BadInputException(
          "--window",
          "it lies around events, and none are named",
          "pass --events too; 'topofm inspect' lists them");
    }
  }

  /** Every file, with the classes and subjects that its place gives. */
  public static CohortOptions of(ReadOptions read) {
    return new CohortOptions(read, FileChoice.ALL, LabelSource.NONE, "", Namesakes.UNKNOWN);
  }

  /** The same files, with their classes and subjects from these patterns. */
  CohortOptions withPatterns(String ofLabels, String ofSubjects) {
    return new CohortOptions(
        read, choice, new LabelSource(null, "", "", "", ofLabels), ofSubjects, namesakes);
  }

  /** A pattern is the user's own word on who is who, so equal names are then one person. */
  Namesakes reading() {
    return namesakes == Namesakes.UNKNOWN && !subjectPattern.isEmpty() ? Namesakes.SAME : namesakes;
  }
}
