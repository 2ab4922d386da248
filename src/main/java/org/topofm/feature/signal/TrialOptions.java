package org.topofm.feature.signal;

/**
 * The signal steps that came with trials.
 *
 * @param cutsWindows whether a window that is longer than a segment is cut up. It is once a user
 *     sets the segment's length.
 * @param aligned whether each subject's signal is whitened by its own mean covariance
 */
public record TrialOptions(boolean cutsWindows, boolean aligned) {
  public static final TrialOptions DEFAULT = new TrialOptions(false, false);
}
