package org.topofm.model.pipeline;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;

/**
 * The evaluation that a study runs its controls on and, without a test cohort, leads with. It is
 * fixed by the config's order before anything is scored: the first pipeline that meets unseen
 * subjects, its first classifier, and {@code subject-kfold} if it has that.
 */
public record Headline(Pipeline pipeline, Protocol protocol) {
  public static Headline of(List<Pipeline> pipelines) {
    for (Pipeline pipeline : pipelines) {
      Optional<Protocol> unseen =
          pipeline.protocols().stream()
              .filter(Protocol::unseen)
              .min(Comparator.comparing(each -> each.kind() != ProtocolKind.SUBJECT_KFOLD));
      if (unseen.isPresent()) {
        return new Headline(pipeline, unseen.get());
      }
    }
    return new Headline(pipelines.get(0), pipelines.get(0).protocols().get(0));
  }

  /** What the report leads with: a separate test cohort if there is one, as the harder test. */
  public Predictions leading(List<Predictions> evaluations) {
    Headline external = new Headline(pipeline, Protocol.of(ProtocolKind.TEST_COHORT));
    return external.in(evaluations).or(() -> in(evaluations)).orElseThrow();
  }

  /** The predictions of the pipeline's first classifier under the protocol, if they are there. */
  public Optional<Predictions> in(List<Predictions> evaluations) {
    return evaluations.stream()
        .filter(each -> each.evaluation().pipeline().equals(pipeline.name()))
        .filter(each -> each.evaluation().protocol().name().equals(protocol.name()))
        .findFirst();
  }
}
