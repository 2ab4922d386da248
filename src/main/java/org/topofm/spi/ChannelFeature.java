package org.topofm.spi;

/**
 * A number computed from one channel of one segment. List the class in {@code
 * META-INF/services/org.topofm.spi.ChannelFeature} and put its jar on the class path; its name then
 * works wherever a built-in feature's does, as a value or as a map.
 */
public interface ChannelFeature {
  /** The name in configs and columns: lower-case letters, digits and hyphens. */
  String name();

  /** Part of the cache key. Raise it whenever {@link #compute} changes. */
  default int version() {
    return 1;
  }

  /**
   * Computes the feature. It is called from several threads at once.
   *
   * @param samples the filtered segment, which the method may overwrite
   * @param rate samples a second
   * @return the value; NaN leaves the segment out, and is counted
   */
  double compute(double[] samples, double rate);
}
