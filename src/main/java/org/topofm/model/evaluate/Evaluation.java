package org.topofm.model.evaluate;

import org.topofm.core.Keyed;
import org.topofm.input.cohort.Level;

/**
 * What was scored, and how.
 *
 * @param unit what has a class
 * @param withinSubjects whether the classes are set against each other within each subject
 * @param calibrated whether the scores are log-odds
 * @param weights the network behind a deep pipeline, and the files that were imported; else empty
 * @param warning why the scores do not hold for new subjects; else empty
 * @param aligned whether each subject's signal, a test subject's too, was whitened by its own
 *     covariance
 */
public record Evaluation(
    String pipeline,
    String classifier,
    Protocol protocol,
    Level unit,
    boolean withinSubjects,
    boolean calibrated,
    Kind kind,
    String weights,
    String warning,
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

  public boolean picked() {
    return pipeline.equals(PICKED);
  }

  /** Whether its protocol has the name of another's. Their counts of folds may differ. */
  public boolean beside(Evaluation other) {
    return protocol.name().equals(other.protocol.name());
  }

  /**
   * The level at which this evaluation is quoted: its unit if that was held out whole, else
   * segments, as the papers do.
   */
  public Level level() {
    return protocol.held(unit) == Level.SEGMENT ? Level.SEGMENT : unit;
  }

  /** The same, where each fold is scored alone, with its subjects pooled. */
  Evaluation byBatch() {
    return new Evaluation(
        pipeline,
        classifier,
        Protocol.of(ProtocolKind.LEAVE_ONE_BATCH_OUT),
        unit,
        false,
        calibrated,
        kind,
        weights,
        warning,
        aligned);
  }

  /** The pipeline and classifier, for people. */
  public String title() {
    return pipeline + " / " + classifier;
  }
}
