package org.topofm.study.control;

import java.util.List;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.analysis.ControlFinding;

/** One check of how far a study's headline can be believed. */
interface Control {
  ControlFinding run(Evidence evidence);

  /**
   * The pipelines that it will score on features of their own, so that those are computed ahead.
   */
  default List<Pipeline> variants(ControlPlan plan) {
    return List.of();
  }

  /**
   * As {@link #variants}, for pipelines that a study can do without: the control is then untested.
   */
  default List<Pipeline> extras(ControlPlan plan) {
    return List.of();
  }
}
