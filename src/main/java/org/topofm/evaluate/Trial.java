package org.topofm.evaluate;

/**
 * What was scored, and how.
 *
 * @param bySubject whether no subject was on both sides of a split
 * @param unseen whether nothing that was fitted had seen the test subjects
 * @param calibrated whether the scores are log-odds
 * @param weights the network behind a deep pipeline; else empty
 * @param warning why the scores flatter; else empty
 */
public record Trial(
    String pipeline,
    String classifier,
    String protocol,
    boolean bySubject,
    boolean unseen,
    boolean calibrated,
    boolean deep,
    String weights,
    String warning) {
  /** The pipeline name of the row that scores picking the best one. */
  public static final String PICKED = "best-in-inner-folds";

  public boolean picked() {
    return pipeline.equals(PICKED);
  }

  /**
   * The level at which this trial is quoted: subjects if they were held out whole, else segments,
   * as the papers do.
   */
  public Level level() {
    return bySubject ? Level.SUBJECT : Level.SEGMENT;
  }

  /** The pipeline and classifier, for people. */
  public String title() {
    return pipeline + " / " + classifier;
  }
}
