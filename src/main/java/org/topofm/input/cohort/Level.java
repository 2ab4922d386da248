package org.topofm.input.cohort;

import java.util.Collection;
import java.util.List;
import org.topofm.core.Groups;
import org.topofm.core.Keyed;

/** What has a class, is counted, or is assigned to folds. The coarsest comes first. */
public enum Level implements Keyed {
  SUBJECT,
  TRIAL,
  SEGMENT;

  /**
   * What has a class among these recordings: trials, if events give the classes, or if most
   * subjects have every class and several recordings of one.
   */
  static Level of(List<RecordingId> recordings) {
    long classes = recordings.stream().map(RecordingId::label).distinct().count();
    Collection<List<RecordingId>> subjects =
        Groups.inOrder(recordings, RecordingId::subject).values();
    long repeating =
        subjects.stream()
            .filter(
                own ->
                    own.size() > classes
                        && own.stream().map(RecordingId::label).distinct().count() == classes)
            .count();
    boolean byEvents = recordings.stream().anyMatch(id -> id.label().equals(RecordingId.BY_TRIAL));
    return byEvents || (classes > 1 && 2 * repeating > subjects.size()) ? TRIAL : SUBJECT;
  }
}
