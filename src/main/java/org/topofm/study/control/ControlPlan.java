package org.topofm.study.control;

import java.util.List;
import java.util.stream.Stream;
import org.topofm.cohort.CohortEntry;
import org.topofm.extract.Encoders;
import org.topofm.pipeline.Headline;
import org.topofm.pipeline.Pipeline;

/**
 * What is known of a study before its long work.
 *
 * @param mains the cohort's mains frequency, or each that it may be
 */
public record ControlPlan(
    List<Pipeline> pipelines, List<CohortEntry> entries, List<Integer> mains, Encoders encoders) {
  /** The study's pipelines, and then those that these controls add. */
  public List<Pipeline> withVariants(List<ControlKind> controls) {
    Stream<Pipeline> variants =
        controls.stream().sorted().flatMap(kind -> kind.control.variants(this).stream());
    return Stream.concat(pipelines.stream(), variants).toList();
  }

  Headline headline() {
    return Headline.of(pipelines);
  }
}
