package org.topofm.study.control;

import java.util.List;
import java.util.Optional;
import org.topofm.core.Text;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Covariate;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;

/**
 * Whether a table's extra columns, the batch, the files' set-up or the run predict the label. Its
 * sentences name columns, and never their values.
 */
final class Confounds implements Control {
  private static final double HARMLESS_SHARE = 0.25;

  @Override
  public ControlFinding run(Evidence evidence) {
    ControlFinding facts = ofFacts(evidence).plus(ofTrials(evidence.cohort().entries()));
    return ofRuns(evidence.cohort().design())
        .map(
            runs ->
                ControlFinding.of(
                        runs.finding() + " " + facts.finding(),
                        facts.results().toArray(Result[]::new))
                    .doubting(runs.doubt(), runs::lead)
                    .doubting(facts.doubt(), facts::lead))
        .orElse(facts);
  }

  /** A sentence on the covariates of single trials, which often restate the class; or nothing. */
  private static String ofTrials(List<CohortEntry> entries) {
    List<String> names =
        entries.stream()
            .flatMap(entry -> entry.header().trials().covariates())
            .distinct()
            .sorted()
            .toList();
    return names.isEmpty()
        ? ""
        : " Covariates that differ between a recording's trials are not tested: "
            + Text.some(names)
            + ".";
  }

  /**
   * Whether a subject's classes were recorded in different runs, if any such run has several
   * trials.
   */
  private static Optional<ControlFinding> ofRuns(Design design) {
    List<int[]> runs =
        design.by(row -> design.member(row).number(), design.internal()).stream()
            .filter(
                run ->
                    run.length > 1
                        && design.classesOf(design.member(run[0]).group()).cardinality() > 1)
            .toList();
    List<int[]> pure =
        runs.stream().filter(run -> design.classesAmong(run).cardinality() == 1).toList();
    double share =
        (double) pure.stream().mapToInt(run -> run.length).sum() / design.internal().length;
    String finding =
        pure.isEmpty()
            ? "No subject's classes lie in separate runs."
            : Text.format(
                "%d of %d runs, with %.0f%% of the trials, hold one of their subject's classes"
                    + " alone. For those, whatever differs between recordings can pass for a"
                    + " class.",
                pure.size(), runs.size(), 100 * share);
    return Optional.of(
            ControlFinding.of(finding)
                .doubting(
                    share > HARMLESS_SHARE,
                    () ->
                        Doubt.unmeasured(
                            "A subject's classes lie in separate runs.",
                            "No adjustment can help; only runs that mix the classes rule that"
                                + " out.")))
        .filter(found -> !runs.isEmpty());
  }

  private static ControlFinding ofFacts(Evidence evidence) {
    Design design = evidence.cohort().design();
    List<Covariate> facts =
        Covariate.of(
            design.members().stream()
                .filter(each -> !each.external())
                .map(Member::covariates)
                .toList());
    Association.Findings found = Association.among(facts, design, evidence.seed);
    if (found.named().isEmpty() && found.clear().isEmpty()) {
      return ControlFinding.untested(
          (found.untested().isEmpty()
              ? "The recordings do not differ in anything that their files or tables state. Age,"
                  + " sex and the like are checked only where a table gives them."
              : found.caveat().strip()));
    }
    if (found.named().isEmpty()) {
      return ControlFinding.of(
          "None of these is shown to predict the label: "
              + Text.some(found.clear())
              + "."
              + found.caveat());
    }
    return new Confounding(evidence, found.named()).finding();
  }
}
