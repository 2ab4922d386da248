package org.topofm.input.cohort;

/**
 * Whose recording this is.
 *
 * @param name unique in its cohort
 * @param label the class, {@link #UNLABELLED} or {@link #BY_TRIAL}
 * @param batch a site, device or other batch; empty if there is none
 */
public record RecordingId(String name, String subject, String label, String batch) {
  public static final String UNLABELLED = "unlabelled";

  /** What a recording has in place of a class when its trials have the classes. */
  public static final String BY_TRIAL = "by trial";

  public RecordingId ofSubject(String other) {
    return new RecordingId(name, other, label, batch);
  }

  public RecordingId labelled(String other) {
    return new RecordingId(name, subject, other, batch);
  }
}
