package org.topofm.extract;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.topofm.cohort.CohortEntry;

/**
 * One recording's features.
 *
 * @param byFeature for each feature a row a segment, empty where the segment gives it no value
 * @param kept the segments that have a value of every feature
 * @param leftOut how many other segments there are, by reason
 */
public record RecordingFeatures(
    CohortEntry entry,
    Map<String, double[][]> byFeature,
    int[] kept,
    Map<String, Integer> leftOut) {
  public double[][] rows(String feature) {
    return requireNonNull(byFeature.get(feature));
  }
}
