package org.topofm.dataset;

import java.util.List;
import org.topofm.evaluate.RowIndex;
import org.topofm.extract.BoundPipeline;
import org.topofm.extract.Encoders;
import org.topofm.extract.FoldValues;
import org.topofm.extract.MapMaker;
import org.topofm.extract.RecordingFeatures;
import org.topofm.network.Encoder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.ResNetEncoder;
import org.topofm.network.weights.Weights;
import org.topofm.pipeline.Recipe;

/**
 * Draws and embeds changed maps of a deep pipeline's rows, as one fold would.
 *
 * @param rows whose recording and segment each row of the table is
 */
public record Redrawing(
    BoundPipeline bound, List<RecordingFeatures> recordings, RowIndex rows, Encoders encoders) {
  /** The same under a fold's norms. */
  public Redrawing in(FoldValues.Fixed fold) {
    return bound.pipeline().fitsNorms()
        ? new Redrawing(bound.with(fold.norms()), recordings, rows, encoders)
        : this;
  }

  /** The channels that a map shows. */
  public List<String> electrodes() {
    Recipe recipe = bound.extractor().recipe();
    return recipe.maps().placed(recipe.channels());
  }

  /** The values from which a row's map is drawn, one an electrode. */
  public double[] scaled(int row, String feature) {
    RowIndex.Row own = rows.rows().get(row);
    return bound.extractor().maps().scaled(recordings.get(own.member()), feature)[own.segment()];
  }

  /** The embeddings of maps with these values, by the fold's own network if it tuned one. */
  public float[][] embed(double[][] scaled, FoldValues.Fixed fold) {
    MapMaker maps = bound.extractor().maps();
    Weights tuned = fold.tuned();
    if (tuned == null) {
      return maps.embedChanged(scaled, encoders.of(bound.pipeline()), true);
    }
    try (Encoder own = new ResNetEncoder(tuned, EngineOptions.DEFAULT)) {
      return maps.embedChanged(scaled, own, false);
    }
  }
}
