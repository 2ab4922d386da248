package org.topofm.study.control;

import org.topofm.core.Text;
import org.topofm.feature.profile.Nuisance;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;

/** Whether a trial's length, offset, amplitude or mains level sorts the classes within subjects. */
final class TrialNuisance implements Control {
  @Override
  public ControlFinding run(Evidence evidence) {
    int mains = evidence.cohort().profiles().mains();
    return TrialValues.of(
            evidence,
            trial -> Nuisance.atMains(evidence.profile(trial).nuisance()[trial.trial()], mains))
        .withinSubjects()
        .scored(evidence, "nuisance")
        .map(result -> finding(result, mains))
        .orElseGet(
            () ->
                ControlFinding.untested(
                    "A subject's trials do not differ in length, offset, amplitude or mains"
                        + " level."));
  }

  private static ControlFinding finding(Result result, int mains) {
    boolean doubt = TrialValues.exceeds(result, 0.5);
    return ControlFinding.of(
        doubt,
        Text.format(
            "Within subjects, the trials' length, offset, overall amplitude and %d Hz mains level"
                + " together %s the classes, with %s.%s",
            mains,
            doubt ? "sort" : "are not shown to sort",
            TrialValues.figures(result),
            doubt ? " Offset and amplitude may be brain activity; this control cannot tell." : ""),
        result);
  }
}
