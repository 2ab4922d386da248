package org.topofm.pipeline;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.TrialPredictions;

/**
 * The trial that a study leads with and runs its controls on. It is fixed by the config's order
 * before anything is scored: the first pipeline that meets unseen subjects, its first classifier,
 * and {@code subject-kfold} if it has that.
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

  /** The predictions of the pipeline's first classifier under the protocol, if they are there. */
  public Optional<TrialPredictions> in(List<TrialPredictions> trials) {
    return trials.stream()
        .filter(each -> each.trial().pipeline().equals(pipeline.name()))
        .filter(each -> each.trial().protocol().equals(protocol.name()))
        .findFirst();
  }
}
