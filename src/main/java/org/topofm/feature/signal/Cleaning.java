package org.topofm.feature.signal;

/**
 * The steps that choose and mend the data of one recording. Cache keys name them only when they are
 * on.
 *
 * @param repair whether bad channels are rebuilt from the others
 * @param rejectOutliers whether segments that stand out in their own recording are left out
 */
public record Cleaning(Crop crop, boolean repair, boolean rejectOutliers) {
  public static final Cleaning NONE = new Cleaning(Crop.NONE, false, false);

  public Cleaning with(Crop other) {
    return new Cleaning(other, repair, rejectOutliers);
  }

  /** The same with these steps switched on as well. */
  public Cleaning plus(boolean moreRepair, boolean moreRejection) {
    return new Cleaning(crop, repair || moreRepair, rejectOutliers || moreRejection);
  }

  /** What a cache key gains by these steps; nothing if all are off. */
  public String key() {
    return (crop.equals(Crop.NONE) ? "" : " crop " + crop.from() + " " + crop.to())
        + (repair ? " repair" : "")
        + (rejectOutliers ? " reject auto" : "");
  }
}
