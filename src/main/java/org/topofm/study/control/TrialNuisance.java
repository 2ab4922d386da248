package org.topofm.study.control;

import java.util.Optional;
import org.topofm.core.Text;
import org.topofm.feature.profile.Nuisance;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.table.dataset.RecordingProfiles;

/**
 * Whether a trial's length, offset, amplitude or mains level, or its recording's rank or faulty
 * electrodes, sort the classes within subjects.
 */
final class TrialNuisance implements Control {
  @Override
  public ControlFinding run(Evidence evidence) {
    RecordingProfiles profiles = evidence.cohort().profiles();
    int mains = profiles.mains();
    ControlFinding finding =
        TrialValues.of(
                evidence,
                trial -> Nuisance.atMains(evidence.profile(trial).nuisance()[trial.trial()], mains))
            .withinSubjects()
            .scored(evidence, "nuisance")
            .map(result -> ofTrials(evidence, result, mains))
            .orElseGet(
                () ->
                    ControlFinding.untested(
                        "A subject's trials do not differ in length, offset, amplitude or mains"
                            + " level."));
    for (Flaw flaw : Flaw.values()) {
      Optional<Result> sorting =
          flaw.values(profiles)
              .flatMap(
                  values ->
                      TrialValues.of(
                              evidence, trial -> new double[] {values[trial.member().number()]})
                          .withinSubjects()
                          .scored(evidence, "nuisance-" + flaw.key()))
              .filter(result -> TrialValues.exceeds(result, 0.5));
      if (sorting.isPresent()) {
        finding =
            finding
                .plus(
                    Text.format(
                        " The recordings' %s alone sorts the classes, with %s.",
                        flaw.words, TrialValues.figures(sorting.get())))
                .doubting(
                    true,
                    () ->
                        evidence.rival(
                            "The classes differ in the recordings' " + flaw.words + ".",
                            flaw.remedy,
                            sorting.get()));
      }
    }
    return finding;
  }

  private static ControlFinding ofTrials(Evidence evidence, Result result, int mains) {
    boolean doubt = TrialValues.exceeds(result, 0.5);
    return ControlFinding.of(
            Text.format(
                "Within subjects, the trials' length, offset, overall amplitude and %d Hz mains"
                    + " level together %s the classes, with %s.%s",
                mains,
                doubt ? "sort" : "are not shown to sort",
                TrialValues.figures(result),
                doubt
                    ? " Offset and amplitude may be brain activity; this control cannot tell."
                    : ""),
            result)
        .doubting(
            doubt,
            () ->
                evidence.rival(
                    "The trials' length, offset, amplitude or mains level gives the label.",
                    "Give all trials one --window, and a band that leaves out drift and the mains.",
                    result))
        .weakUnlessLow();
  }
}
