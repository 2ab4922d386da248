package org.topofm.study;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.evaluate.Roster;
import org.topofm.evaluate.Rows;
import org.topofm.feature.Column;

/**
 * One pipeline's table over a cohort.
 *
 * @param blocks the block of each column
 * @param histograms each row's sample histograms, if channels are ranked
 * @param tuner makes each fold's own table, if the network is fine-tuned
 */
public record Dataset(
    Rows rows,
    float[][] x,
    List<Column> columns,
    int[] blocks,
    List<String> channels,
    List<double[]> histograms,
    @Nullable FoldTuner tuner)
    implements AutoCloseable {
  /** The same table with other labels. */
  Dataset with(Roster roster) {
    return new Dataset(
        new Rows(roster, rows.rows()), x, columns, blocks, channels, histograms, tuner);
  }

  @Override
  public void close() {
    if (tuner != null) {
      tuner.close();
    }
  }
}
