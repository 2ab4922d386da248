package org.topofm.feature.signal;

import java.util.List;
import org.topofm.core.Names;

/**
 * The signal steps that came with trials.
 *
 * @param cutsWindows whether a window that is longer than a segment is cut up. It is once a user
 *     sets the segment's length.
 * @param aligned whether each subject's signal is whitened by its own mean covariance
 */
public record TrialOptions(boolean cutsWindows, boolean aligned) {
  public static final TrialOptions DEFAULT = new TrialOptions(false, false);

  /** The same under a user's word for the alignment: {@code subject} or {@code none}. */
  public TrialOptions aligning(Object where, String what) {
    return new TrialOptions(
        cutsWindows,
        Names.require(where, "alignment", what, List.of("subject", "none")).equals("subject"));
  }
}
