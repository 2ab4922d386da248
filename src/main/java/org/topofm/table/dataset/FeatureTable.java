package org.topofm.table.dataset;

import java.util.List;
import org.topofm.feature.Column;
import org.topofm.input.cohort.Regressor;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.step.TableColumns;
import org.topofm.table.extract.FoldValues;
import org.topofm.table.extract.Losses;

/**
 * One pipeline's table over a cohort.
 *
 * @param regressors the covariates that a pipeline may take out of it
 * @param histograms each row's sample histograms, if channels are ranked
 * @param weights the name of the network behind it; else empty
 */
public record FeatureTable(
    Design design,
    TableColumns columns,
    FoldValues values,
    List<Regressor> regressors,
    List<double[]> histograms,
    String weights,
    Losses losses)
    implements AutoCloseable {
  /** A table of values that come from no recording's signal. */
  public static FeatureTable of(Design design, List<Column> columns, float[][] x) {
    return new FeatureTable(
        design,
        TableColumns.of(List.of(columns), List.of()),
        new FoldValues.Fixed(x),
        List.of(),
        List.of(),
        "",
        Losses.NONE);
  }

  /** The values that the first fold of a protocol sees. */
  public FoldValues.Fixed inFirstFold(Protocol protocol, long seed) {
    Split first = protocol.withRepeats(1).splits(design, seed).get(0);
    return values.forFold(design, first.train(), first.seed(seed));
  }

  public FeatureTable with(FoldValues others) {
    return new FeatureTable(design, columns, others, regressors, histograms, weights, losses);
  }

  /** The same table under other labels. */
  public FeatureTable with(Design permuted) {
    return new FeatureTable(permuted, columns, values, regressors, histograms, weights, losses);
  }

  public FeatureTable with(List<Regressor> others) {
    return new FeatureTable(design, columns, values, others, histograms, weights, losses);
  }

  @Override
  public void close() {
    values.close();
  }
}
