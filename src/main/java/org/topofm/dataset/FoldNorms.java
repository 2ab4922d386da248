package org.topofm.dataset;

import java.util.List;
import java.util.function.Function;
import org.topofm.design.Design;
import org.topofm.extract.BoundPipeline;
import org.topofm.extract.FoldValues;
import org.topofm.extract.RecordingFeatures;
import org.topofm.topomap.Norms;

/**
 * Fits the norms to a fold's training rows, and makes the table anew under them.
 *
 * @param values gives the table of a pipeline whose norms are fitted
 */
record FoldNorms(
    BoundPipeline bound,
    List<RecordingFeatures> recordings,
    Function<BoundPipeline, FoldValues> values)
    implements FoldValues {
  @Override
  public Fixed forFold(Design design, int[] train, long seed) {
    Norms norms = bound.norms(recordings, design, train);
    try (FoldValues scaled = values.apply(bound.with(norms))) {
      return scaled.forFold(design, train, seed).under(norms);
    }
  }
}
