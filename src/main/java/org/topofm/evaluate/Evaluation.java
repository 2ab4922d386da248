package org.topofm.evaluate;

import org.topofm.core.Keyed;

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
public record Evaluation(
    String pipeline,
    String classifier,
    String protocol,
    boolean bySubject,
    boolean unseen,
    boolean byBatch,
    boolean calibrated,
    Kind kind,
    String weights,
    String warning) {
  /** The pipeline name of the row that scores picking the best one. */
  public static final String PICKED = "best-in-inner-folds";

  /** The side that a pipeline takes in the comparison of deep with handcrafted features. */
  public enum Kind implements Keyed {
    DEEP,
    HANDCRAFTED,
    NEITHER
  }

  public boolean deep() {
    return kind == Kind.DEEP;
  }

  /** Whether it was tested on the separate test cohort. */
  public boolean external() {
    return protocol.equals(ProtocolKind.TEST_COHORT.key());
  }

  public boolean picked() {
    return pipeline.equals(PICKED);
  }

  /**
   * The level at which this evaluation is quoted: subjects if they were held out whole, else
   * segments, as the papers do.
   */
  public Level level() {
    return bySubject ? Level.SUBJECT : Level.SEGMENT;
  }

  /** The pipeline and classifier, for people. */
  public String title() {
    return pipeline + " / " + classifier;
  }
}
