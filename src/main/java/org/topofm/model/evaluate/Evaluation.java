package org.topofm.model.evaluate;

import org.topofm.core.Keyed;

/**
 * What was scored, and how.
 *
 * @param bySubject whether no subject was on both sides of a split
 * @param unseen whether nothing that was fitted had seen the test subjects
 * @param byBatch whether each fold is a batch, which is scored alone
 * @param calibrated whether the scores are log-odds
 * @param weights the network behind a deep pipeline, and the files that were imported; else empty
 * @param warning why the scores do not hold for new subjects; else empty
 * @param trials whether the labels are those of trials
 * @param aligned whether each subject's signal, a test subject's too, was whitened by its own
 *     covariance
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
    String warning,
    boolean trials,
    boolean aligned) {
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

  /** Whether each subject had models of its own. */
  public boolean ownModels() {
    return protocol.endsWith(ProtocolKind.LEAVE_ONE_RUN_OUT.key());
  }

  /** What has a class: a trial, or else a subject. */
  public Level unit() {
    return trials ? Level.TRIAL : Level.SUBJECT;
  }

  /**
   * The level at which this evaluation is quoted: its unit if that was held out whole, else
   * segments, as the papers do.
   */
  public Level level() {
    boolean whole = trials ? !protocol.endsWith(ProtocolKind.LEAKY_TRIAL_SPLIT.key()) : bySubject;
    return whole ? unit() : Level.SEGMENT;
  }

  /** The pipeline and classifier, for people. */
  public String title() {
    return pipeline + " / " + classifier;
  }
}
