package org.topofm.feature;

import java.util.List;
import java.util.function.BiFunction;

/**
 * Some features of a set that can be computed without the others.
 *
 * @param values gives them for one channel's segment at a rate
 */
record ChannelPart(
    ChannelSet whole,
    String name,
    List<String> features,
    BiFunction<double[], Double, double[]> values)
    implements ChannelSet {
  @Override
  public String key() {
    return whole.key() + " " + name;
  }

  @Override
  public double[] of(double[] x, double rate) {
    return values.apply(x, rate);
  }
}
