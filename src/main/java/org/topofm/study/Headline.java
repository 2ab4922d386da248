package org.topofm.study;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.topofm.config.Config;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.pipeline.Pipeline;

/**
 * The trial that a study leads with and runs its controls on. It is fixed by the config's order
 * before anything is scored: the first pipeline that meets unseen subjects, its first classifier,
 * and {@code subject-kfold} if it has that.
 */
public record Headline(Pipeline pipeline, Protocol protocol) {
  public static Headline of(Config config) {
    return config.pipelines().stream()
        .flatMap(
            pipeline ->
                pipeline.protocols().stream()
                    .sorted(
                        Comparator.comparing(
                            protocol -> !protocol.name().equals(ProtocolKind.SUBJECT_KFOLD.key())))
                    .map(protocol -> new Headline(pipeline, protocol)))
        .filter(headline -> headline.protocol.unseen())
        .findFirst()
        .orElse(
            new Headline(config.pipelines().get(0), config.pipelines().get(0).protocols().get(0)));
  }

  /** A pipeline with its first classifier alone, under these protocols. */
  public static Pipeline narrowed(Pipeline pipeline, Protocol... protocols) {
    return pipeline.scoredBy(
        pipeline.classifiers().subList(0, 1), List.of(protocols), pipeline.calibrate());
  }

  /** The outcome of a pipeline's first classifier under a protocol, if the study has it. */
  public static Optional<TrialPredictions> find(
      List<TrialPredictions> outcomes, Pipeline pipeline, String protocol) {
    return outcomes.stream()
        .filter(
            outcome ->
                outcome.trial().pipeline().equals(pipeline.name())
                    && outcome.trial().protocol().equals(protocol))
        .findFirst();
  }
}
