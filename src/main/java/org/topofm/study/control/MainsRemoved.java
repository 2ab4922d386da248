package org.topofm.study.control;

import java.util.ArrayList;
import java.util.List;
import org.topofm.core.Text;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Result;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;

/** Whether the headline falls behind a low-pass 10 Hz under the mains. */
final class MainsRemoved implements Control {
  @Override
  public List<Pipeline> variants(ControlPlan plan) {
    Pipeline lead = plan.headline().pipeline().narrowed(plan.headline().protocol());
    List<Pipeline> variants = new ArrayList<>();
    for (int mains : plan.mains()) {
      SignalOptions.Builder filtered = lead.signal().toBuilder();
      filtered.lowPass = mains - 10;
      SignalOptions signal = filtered.build();
      if (lead.imported().isEmpty()
          && plan.data().entries().stream()
              .allMatch(each -> signal.rate(each.header().rate()) > 2 * signal.lowPass())) {
        variants.add(lead.named("mains-removed").with(lead.inputs().with(signal)));
      }
    }
    return variants;
  }

  @Override
  public ControlFinding run(Evidence evidence) {
    List<Pipeline> variants = variants(evidence.plan);
    if (variants.isEmpty()) {
      return ControlFinding.untested(
          !evidence.pipeline.imported().isEmpty()
              ? "Imported features cannot be computed again behind a low-pass."
              : "The sampling rate is too low for a low-pass under the mains frequency.");
    }
    Predictions without = evidence.score(variants.get(0));
    Result result = evidence.metrics(without);
    Comparison change = evidence.compare(without, evidence.real(evidence.pipeline), Metric.AUC);
    String finding =
        Text.format(
            "Behind a steep low-pass at %s Hz the balanced accuracy is %s, AUC %.3f; the change in"
                + " AUC is %s.",
            Text.number(variants.get(0).signal().lowPass()),
            result.balanced().percent(),
            result.auc().value(),
            change.difference().signed());
    return ControlFinding.of(finding, result)
        .doubting(
            change.shown() < 0,
            () ->
                Doubt.measured(
                    "The headline leans on the mains, or on what lies near it.",
                    "Behind a low-pass",
                    -change.difference().value(),
                    "Set 'signal: {low-pass: "
                        + Text.number(variants.get(0).signal().lowPass())
                        + "}'."))
        .weakUnlessHigh();
  }
}
