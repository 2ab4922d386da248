package org.topofm.table.dataset;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Scaling;
import org.topofm.model.design.Design;
import org.topofm.model.design.Row;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.ResNetEncoder;
import org.topofm.network.weights.Weights;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.FoldValues;
import org.topofm.table.extract.MapMaker;
import org.topofm.table.extract.RecordingFeatures;

/**
 * Draws and embeds changed maps of a deep pipeline's rows, as one fold would.
 *
 * @param design whose recording and segment each row of the table is
 */
public record Redrawing(
    BoundPipeline bound, List<RecordingFeatures> recordings, Design design, Encoders encoders) {
  /** The same under a fold's norms, and with the values that it filled in. */
  public Redrawing in(FoldValues.Fixed fold) {
    return new Redrawing(
        bound.pipeline().fitsNorms() ? bound.with(fold.norms()) : bound,
        fold.filled().isEmpty() ? recordings : fold.filled(),
        design,
        encoders);
  }

  /** The channels that a map shows. */
  public List<String> electrodes() {
    Recipe recipe = bound.extractor().recipe();
    return recipe.maps().placed(recipe.channels());
  }

  /**
   * A row's map values once for each electrode, which takes the donor row's value before the map is
   * scaled.
   */
  public Stream<double[]> changed(int row, int donor, MapContent map) {
    Row target = design.rows().get(row);
    // Only scaling by the recording lets other segments change a map.
    boolean whole = bound.extractor().recipe().maps().scaling() == Scaling.RECORDING;
    int from = whole ? 0 : target.segment();
    int to = whole ? recordings.get(target.member().number()).segments().size() : from + 1;
    return electrodes().stream()
        .map(bound.extractor().recipe().channels()::indexOf)
        .map(
            channel ->
                bound
                    .extractor()
                    .maps()
                    .scaled(
                        feature ->
                            Arrays.copyOfRange(changed(row, donor, feature, channel), from, to),
                        map)[target.segment() - from]);
  }

  /** The table of a row's recording, in which that row has the donor's value at one channel. */
  private double[][] changed(int row, int donor, String feature, int channel) {
    Row target = design.rows().get(row);
    Row other = design.rows().get(donor);
    double[][] table = recordings.get(target.member().number()).rows(feature).clone();
    table[target.segment()] = table[target.segment()].clone();
    table[target.segment()][channel] =
        recordings.get(other.member().number()).rows(feature)[other.segment()][channel];
    return table;
  }

  /** The embeddings of maps with these values, by the fold's own network if it tuned one. */
  public float[][] embed(double[][] scaled, FoldValues.Fixed fold) {
    MapMaker maps = bound.extractor().maps();
    Weights tuned = fold.tuned();
    if (tuned == null) {
      return maps.embedChanged(scaled, encoders.of(bound.pipeline()), true);
    }
    try (Encoder ofFold =
        new ResNetEncoder(
            tuned, encoders.engine().torch() ? encoders.engine() : EngineOptions.DEFAULT)) {
      return maps.embedChanged(scaled, ofFold, false);
    }
  }
}
