package org.topofm.evaluate;

import java.util.List;

/**
 * A way to split rows.
 *
 * @param kind one of {@link #KINDS}
 * @param test the share that a hold-out tests on
 * @param ordered whether a hold-out tests on the last part of each class instead of a random one
 * @param leaky whether channels and features are chosen on all data, test rows included, to copy a
 *     paper
 */
public record Protocol(
    String kind, int folds, int repeats, double test, boolean ordered, boolean leaky) {
  public static final String SUBJECT_KFOLD = "subject-kfold";
  public static final String SEGMENT_KFOLD = "segment-kfold";
  public static final String LEAVE_SUBJECT = "leave-one-subject-out";
  public static final String LEAVE_BATCH = "leave-one-batch-out";
  public static final String RANDOM_BATCHES = "random-batches";
  public static final String WITHIN_SUBJECT = "within-subject";
  public static final String SEGMENT_HOLDOUT = "segment-holdout";
  public static final String SUBJECT_HOLDOUT = "subject-holdout";
  public static final String TEST_COHORT = "test-cohort";
  public static final List<String> KINDS =
      List.of(
          SUBJECT_KFOLD,
          SEGMENT_KFOLD,
          LEAVE_SUBJECT,
          LEAVE_BATCH,
          RANDOM_BATCHES,
          WITHIN_SUBJECT,
          SEGMENT_HOLDOUT,
          SUBJECT_HOLDOUT,
          TEST_COHORT);

  /** A kind with its defaults: ten folds, one repeat, a fifth held out. */
  public static Protocol of(String kind) {
    return new Protocol(kind, 10, 1, 0.2, false, false);
  }

  public Protocol withRepeats(int count) {
    return new Protocol(kind, folds, count, test, ordered, leaky);
  }

  /** The name in results. A leaky protocol's never contains {@code subject-kfold}. */
  public String name() {
    return leaky
        ? "leaky-" + kind.replace(SUBJECT_KFOLD, "kfold-by-subject") + (ordered ? "-ordered" : "")
        : kind + (ordered ? "-ordered" : "");
  }

  /** Whether no subject is on both sides of a split. */
  public boolean bySubject() {
    return !List.of(SEGMENT_KFOLD, WITHIN_SUBJECT, SEGMENT_HOLDOUT).contains(kind);
  }

  /** Whether nothing that was fitted has seen the test subjects. */
  public boolean unseen() {
    return bySubject() && !leaky;
  }
}
