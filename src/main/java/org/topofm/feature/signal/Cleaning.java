package org.topofm.feature.signal;

/**
 * The steps that choose and mend the data of one recording. Cache keys name them only when they are
 * on.
 *
 * @param repair whether bad channels are rebuilt from the others
 * @param rejectOutliers whether segments that stand out in their own recording are left out
 * @param reference a channel that may be flat, as it was the reference and an average reference
 *     gives its signal back; else empty
 */
public record Cleaning(Crop crop, boolean repair, boolean rejectOutliers, String reference) {
  public static final Cleaning NONE = new Cleaning(Crop.NONE, false, false, "");

  public Cleaning with(Crop other) {
    return new Cleaning(other, repair, rejectOutliers, reference);
  }

  public Cleaning withReference(String channel) {
    return new Cleaning(crop, repair, rejectOutliers, channel);
  }

  /** The same with these steps switched on as well. */
  public Cleaning plus(boolean moreRepair, boolean moreRejection) {
    return new Cleaning(crop, repair || moreRepair, rejectOutliers || moreRejection, reference);
  }

  /** What a cache key gains by these steps; nothing if all are off. */
  public String key() {
    return (crop.equals(Crop.NONE) ? "" : " crop " + crop.from() + " " + crop.to())
        + (repair ? " repair" : "")
        + (rejectOutliers ? " reject auto" : "")
        + (reference.isEmpty() ? "" : " reference " + reference);
  }
}
