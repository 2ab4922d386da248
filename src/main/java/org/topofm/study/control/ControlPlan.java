package org.topofm.study.control;

import java.util.List;
import java.util.stream.Stream;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;

/**
 * What is known of a study before its long work.
 *
 * @param mains the cohort's mains frequency, or each that it may be
 */
public record ControlPlan(
    List<Pipeline> pipelines, CheckedCohort data, List<Integer> mains, Encoders encoders) {
  /** The study's pipelines, and then those that these controls add. */
  public List<Pipeline> withVariants(List<ControlKind> controls) {
    Stream<Pipeline> variants =
        running(controls).flatMap(control -> control.variants(this).stream());
    return Stream.concat(pipelines.stream(), variants).toList();
  }

  /** The pipelines of these controls that a study can do without. */
  public List<Pipeline> extras(List<ControlKind> controls) {
    return running(controls).flatMap(control -> control.extras(this).stream()).toList();
  }

  /** Those within subjects have the same pipelines, or none. */
  private Stream<Control> running(List<ControlKind> controls) {
    return controls.stream().sorted().flatMap(kind -> kind.control(false).stream());
  }

  Headline headline() {
    return Headline.of(pipelines);
  }
}
