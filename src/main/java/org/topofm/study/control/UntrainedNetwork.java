package org.topofm.study.control;

import java.util.List;
import java.util.Optional;
import org.topofm.core.Text;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Result;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.weights.Weights;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;

/** Whether the first pretrained pipeline does better than on the seeded random network. */
final class UntrainedNetwork implements Control {
  @Override
  public List<Pipeline> variants(ControlPlan plan) {
    return pretrained(plan).stream()
        .map(
            deep ->
                deep.named(Weights.UNTRAINED)
                    .with(deep.inputs().with(deep.network().untrained(true)))
                    .narrowed(plan.headline().protocol()))
        .toList();
  }

  @Override
  public ControlFinding run(Evidence evidence) {
    Optional<Pipeline> deep = pretrained(evidence.plan);
    if (deep.isEmpty()) {
      return ControlFinding.untested(
          "No pipeline uses a pretrained ResNet-18 under "
              + evidence.protocol.name()
              + ", so there is none to replace.");
    }
    Predictions random = evidence.score(variants(evidence.plan).get(0));
    Result result = evidence.metrics(random);
    Comparison change = evidence.compare(random, evidence.real(deep.get()), Metric.AUC);
    boolean helps = change.shown() < 0;
    String finding =
        Text.format(
            "With the untrained network, %s has a balanced accuracy of %s, AUC %.3f; the change in"
                + " AUC is %s%s.",
            deep.get().name(),
            result.balanced().percent(),
            result.auc().value(),
            change.difference().signed(),
            helps ? "" : ", so pretraining is not shown to help");
    return ControlFinding.of(finding, result)
        .doubting(
            !helps,
            () ->
                Doubt.unmeasured(
                    "Pretraining is not shown to help.",
                    "Report the untrained network's score beside the pretrained one's."));
  }

  private static Optional<Pipeline> pretrained(ControlPlan plan) {
    return plan.pipelines().stream()
        .filter(each -> each.deep() && each.protocols().contains(plan.headline().protocol()))
        .filter(each -> !plan.encoders().of(each).name().equals(Weights.UNTRAINED))
        .filter(each -> plan.encoders().backbone(each.network()) instanceof Weights)
        .findFirst();
  }
}
