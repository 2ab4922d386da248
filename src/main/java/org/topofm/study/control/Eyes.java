package org.topofm.study.control;

import java.util.List;
import org.topofm.core.Text;
import org.topofm.feature.profile.EyeMovements;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;

/** Whether slow eye movements alone give a trial's label, as they do when people look at a cue. */
final class Eyes implements Control {
  /** A band that starts below this many hertz holds slow eye movements. */
  private static final double SLOW = 4;

  @Override
  public ControlFinding run(Evidence evidence) {
    List<List<String>> traces =
        evidence.cohort().entries().stream()
            .map(entry -> EyeMovements.of(entry.header()).names())
            .distinct()
            .toList();
    if (traces.size() > 1 || traces.get(0).isEmpty()) {
      return ControlFinding.untested(
          "Eye movements are untested: every recording needs the same EOG channels, or else F7 and"
              + " F8, or Fp1 and Fp2.");
    }
    return TrialValues.of(evidence, trial -> evidence.profile(trial).eyes()[trial.trial()])
        .withinSubjects()
        .scored(evidence, "eyes")
        .map(result -> finding(result, traces.get(0), evidence))
        .orElseGet(
            () ->
                ControlFinding.untested(
                    "Eye movements are untested: the trials hold no signal of theirs after the"
                        + " onset."));
  }

  private static ControlFinding finding(Result result, List<String> traces, Evidence evidence) {
    SignalOptions signal = evidence.pipeline.signal();
    boolean doubt = TrialValues.exceeds(result, 0.5);
    String band =
        signal.high() == 0
            ? "The headline's signal has no high-pass, so it can carry them."
            : Text.format(
                signal.low() < SLOW
                    ? "The headline's band starts at %s Hz, so it can carry them."
                    : "The headline's band starts at %s Hz, so it cannot carry the slow movements"
                        + " themselves; what goes with a gaze, such as muscle activity and"
                        + " attention, may remain.",
                Text.number(signal.low()));
    return ControlFinding.of(
            Text.format(
                "Slow eye movements alone (unfiltered %s) %s the label, with %s. %s",
                String.join(" and ", traces),
                doubt ? "give" : "are not shown to give",
                TrialValues.figures(result),
                band),
            result)
        .doubting(
            doubt,
            () ->
                evidence.rival(
                    "Eye movements alone give the label.",
                    "Remove them before the study, or leave out the frontal channels and the slow"
                        + " band.",
                    result))
        .weakUnlessLow();
  }
}
