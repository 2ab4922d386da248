package org.topofm.dataset;

import java.util.List;
import java.util.Optional;
import org.topofm.evaluate.RowIndex;
import org.topofm.extract.FoldValues;
import org.topofm.learn.TableColumns;

/**
 * One pipeline's table over a cohort.
 *
 * @param histograms each row's sample histograms, if channels are ranked
 * @param weights the name of the network behind it; else empty
 */
public record FeatureTable(
    RowIndex rows,
    TableColumns columns,
    FoldValues values,
    List<double[]> histograms,
    String weights)
    implements AutoCloseable {
  /** The values, unless they change from fold to fold. */
  public Optional<float[][]> fixed() {
    return values instanceof FoldValues.Fixed same ? Optional.of(same.x()) : Optional.empty();
  }

  /** The same table with its labels dealt anew. */
  public FeatureTable shuffled(long seed) {
    RowIndex dealt = new RowIndex(rows.roster().shuffled(seed), rows.rows());
    return new FeatureTable(dealt, columns, values, histograms, weights);
  }

  @Override
  public void close() {
    values.close();
  }
}
