package org.topofm.cohort;

import org.topofm.recording.ReadOptions;

/**
 * How to find the recordings of a cohort and tell whose they are. An empty string means not given.
 *
 * @param subjectPattern a regular expression on a file's path; its first group is the subject
 * @param labelColumn the class column of a manifest, long table or participants.tsv
 * @param task a BIDS task filter
 * @param session a BIDS session filter
 */
public record CohortOptions(
    ReadOptions read,
    String subjectPattern,
    String labelColumn,
    String task,
    String session,
    Namesakes namesakes) {
  public static final CohortOptions NONE =
      new CohortOptions(ReadOptions.NONE, "", "", "", "", Namesakes.UNKNOWN);
}
