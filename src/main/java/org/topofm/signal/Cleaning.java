package org.topofm.signal;

/** The signal steps that the first release lacked. Cache keys name them only when they are on. */
public record Cleaning(Crop crop) {
  public static final Cleaning NONE = new Cleaning(Crop.NONE);

  /** What a cache key gains by these steps; nothing if all are off. */
  public String key() {
    return crop.equals(Crop.NONE) ? "" : " crop " + crop.from() + " " + crop.to();
  }
}
