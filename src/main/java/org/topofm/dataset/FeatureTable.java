package org.topofm.dataset;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.evaluate.Roster;
import org.topofm.evaluate.RowIndex;
import org.topofm.feature.Column;
import org.topofm.finetune.FoldTuner;

/**
 * One pipeline's table over a cohort.
 *
 * @param blocks the block of each column
 * @param histograms each row's sample histograms, if channels are ranked
 * @param tuner makes each fold's own table, if the network is fine-tuned
 */
public record FeatureTable(
    RowIndex rows,
    float[][] x,
    List<Column> columns,
    int[] blocks,
    List<String> channels,
    List<double[]> histograms,
    @Nullable FoldTuner tuner)
    implements AutoCloseable {
  /** The same table with other labels. */
  public FeatureTable with(Roster roster) {
    return new FeatureTable(
        new RowIndex(roster, rows.rows()), x, columns, blocks, channels, histograms, tuner);
  }

  @Override
  public void close() {
    if (tuner != null) {
      tuner.close();
    }
  }
}
