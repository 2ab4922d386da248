package org.topofm.model.evaluate;

import java.util.List;
import org.topofm.core.Keyed;
import org.topofm.input.cohort.Level;

/** The table of protocols. */
public enum ProtocolKind implements Keyed {
  SUBJECT_KFOLD(Level.SUBJECT, new SplitRules.KFold()),
  SEGMENT_KFOLD(Level.TRIAL, new SplitRules.KFold()),
  LEAVE_ONE_SUBJECT_OUT(Level.SUBJECT, new SplitRules.LeaveOneOut()),
  LEAVE_ONE_BATCH_OUT(Level.SUBJECT, new SplitRules.Batches()),
  RANDOM_BATCHES(Level.SUBJECT, new SplitRules.RandomBatches()),
  WITHIN_SUBJECT(Level.TRIAL, new SplitRules.HoldOut(true)),
  SEGMENT_HOLDOUT(Level.TRIAL, new SplitRules.HoldOut(false)),
  SUBJECT_HOLDOUT(Level.SUBJECT, new SplitRules.HoldOut(false)),
  TEST_COHORT(Level.SUBJECT, new SplitRules.External()),
  LEAVE_ONE_RUN_OUT(Level.TRIAL, new SplitRules.Runs()),
  LEAKY_TRIAL_SPLIT(Level.SEGMENT, new SplitRules.KFold());

  /** What is never split. See {@link Protocol#held}. */
  final Level unit;

  @SuppressWarnings("ImmutableEnumChecker") // The rules hold no state.
  final SplitRule rule;

  ProtocolKind(Level unit, SplitRule rule) {
    this.unit = unit;
    this.rule = rule;
  }

  /** The folds of the papers, which assign single segments. */
  public static ProtocolKind ofSegments(Level level) {
    return level == Level.TRIAL ? LEAKY_TRIAL_SPLIT : SEGMENT_KFOLD;
  }

  /** The config keys that this kind takes, besides those of every protocol. */
  public List<String> options() {
    return rule.options();
  }
}
