package org.topofm.network.train;

import java.util.Arrays;

/**
 * What a network learns from.
 *
 * @param labels every picture's class
 * @param weights how much every picture counts in the loss
 * @param features how many features take turns among the pictures
 * @param train the pictures that the network learns from
 * @param validation the pictures, of other subjects, that choose the epoch
 */
public record Lesson(
    int[] labels, double[] weights, int classes, int features, int[] train, int[] validation) {
  /** A lesson in which every picture counts the same. */
  public static Lesson unweighted(
      int[] labels, int classes, int features, int[] train, int[] validation) {
    double[] weights = new double[labels.length];
    Arrays.fill(weights, 1);
    return new Lesson(labels, weights, classes, features, train, validation);
  }
}
