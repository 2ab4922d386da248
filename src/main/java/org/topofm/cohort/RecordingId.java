package org.topofm.cohort;

/**
 * Whose recording this is.
 *
 * @param name unique in its cohort
 * @param label the class, or {@link #UNLABELLED}
 * @param batch a site, device or other batch; empty if there is none
 */
public record RecordingId(String name, String subject, String label, String batch) {
  public static final String UNLABELLED = "unlabelled";

  public RecordingId ofSubject(String other) {
    return new RecordingId(name, other, label, batch);
  }
}
