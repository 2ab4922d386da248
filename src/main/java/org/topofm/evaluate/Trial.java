package org.topofm.evaluate;

/**
 * What was scored, and how.
 *
 * @param bySubject whether no subject was on both sides of a split
 * @param unseen whether nothing that was fitted had seen the test subjects
 * @param byBatch whether each fold is a batch, which is scored alone
 * @param calibrated whether the scores are log-odds
 * @param weights the network behind a deep pipeline, and the files that were imported; else empty
 * @param warning why the scores flatter; else empty
 */
public record Trial(
    String pipeline,
    String classifier,
    String protocol,
    boolean bySubject,
    boolean unseen,
    boolean byBatch,
    boolean calibrated,
    boolean deep,
    String weights,
    String warning) {
  /** The pipeline name of the row that scores picking the best one. */
  public static final String PICKED = "best-in-inner-folds";

  /** What {@code weights} puts before an imported file's name. */
  public static final String IMPORTED = "imported ";

  /**
   * Imported features may be of either kind, so they count as one only if the pipeline's name says
   * so.
   */
  public boolean handcrafted() {
    return !deep && (!weights.startsWith(IMPORTED) || pipeline.startsWith("handcrafted-"));
  }

  /** Whether it was tested on the separate test cohort. */
  public boolean external() {
    return protocol.equals(ProtocolKind.TEST_COHORT.key());
  }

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
