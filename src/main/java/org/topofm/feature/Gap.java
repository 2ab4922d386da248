package org.topofm.feature;

import java.util.BitSet;

/**
 * One segment's values of a feature where some channels were rebuilt, and another segment's to fill
 * them from. A rebuilt channel is a mix of the others, so its own values would give it away.
 *
 * @param missing the positions of the rebuilt channels, among {@code channels}
 * @param donorMissing those of the donor, which are all others
 */
public record Gap(
    double[] row,
    BitSet missing,
    double[] donor,
    BitSet donorMissing,
    int channels,
    boolean averageReference) {
  /** Whether both segments have a channel's own signal. */
  boolean shared(int channel) {
    return !missing.get(channel) && !donorMissing.get(channel);
  }

  /** The same gap in other rows. */
  Gap with(double[] otherRow, double[] otherDonor) {
    return new Gap(otherRow, missing, otherDonor, donorMissing, channels, averageReference);
  }
}
