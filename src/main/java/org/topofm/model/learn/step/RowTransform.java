package org.topofm.model.learn.step;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.Traits;

/** A fitted {@link FoldStep} as plain data. The names below are stored in model bundles. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = ColumnChoice.class, name = "choice"),
  @JsonSubTypes.Type(value = Standardisation.class, name = "standardisation"),
  @JsonSubTypes.Type(value = SpatialFilters.class, name = "csp"),
  @JsonSubTypes.Type(value = Adjustment.class, name = "adjustment")
})
public interface RowTransform {
  /** The rows after it. {@code facts} has each one's. */
  float[][] apply(float[][] rows, List<Traits> facts);

  /** For each column that it gives, the column that it stands for. */
  int[] columns();

  /** The rows after each of the steps in turn. */
  static float[][] applyAll(List<RowTransform> steps, float[][] rows, List<Traits> facts) {
    float[][] result = rows;
    for (RowTransform step : steps) {
      result = step.apply(result, facts);
    }
    return result;
  }

  /** The first step's columns that the last one's stand for. */
  static int[] columnsOf(List<RowTransform> steps) {
    return steps.stream().map(RowTransform::columns).reduce(Indices::pick).orElseThrow();
  }
}
