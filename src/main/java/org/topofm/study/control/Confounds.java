package org.topofm.study.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.topofm.core.Text;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Covariate;
import org.topofm.input.cohort.Traits;
import org.topofm.input.recording.Header;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Predictions;
import org.topofm.result.analysis.ControlFinding;

/**
 * Whether a table's extra columns, the batch or the files' set-up predict the label, and what is
 * left of the headline where they are equal. Its sentences name columns, and never their values.
 */
final class Confounds implements Control {
  @Override
  public ControlFinding run(Evidence evidence) {
    Design design = evidence.cohort().design();
    List<CohortEntry> entries = evidence.cohort().entries().subList(0, design.internal().length);
    List<Covariate> facts = Covariate.of(entries.stream().map(Confounds::traits).toList());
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
          false,
          "None of these is shown to predict the label: "
              + Text.some(found.clear())
              + "."
              + found.caveat());
    }
    Predictions headline = evidence.real(evidence.pipeline);
    Map<String, Integer> position = new HashMap<>();
    entries.forEach(entry -> position.put(entry.id().name(), position.size()));
    List<String> sentences = new ArrayList<>();
    for (Association each : found.named()) {
      sentences.add(
          Text.format(
              "'%s' predicts the label (%s). %s",
              each.name(), each.strength(), left(headline, each, position)));
    }
    return ControlFinding.of(true, String.join(" ", sentences));
  }

  private static Traits traits(CohortEntry entry) {
    Header header = entry.header();
    return entry
        .traits()
        .plus(
            Map.of(
                "batch",
                entry.id().batch(),
                "sampling rate",
                String.valueOf(Math.rint(header.rate())),
                "count of stored channels",
                String.valueOf(header.channels().size())));
  }

  private static String left(
      Predictions headline, Association fact, Map<String, Integer> position) {
    if (!headline.predictions().stream().allMatch(each -> position.containsKey(each.recording()))) {
      return "The headline has no cross-validation in this cohort to set against it.";
    }
    Predictions.Stratified inside =
        headline.aucWithin(each -> fact.strata()[position.getOrDefault(each.recording(), 0)]);
    String strata = fact.quartiles() ? "quartile" : "value";
    if (inside.subjects() == 0) {
      return "No "
          + strata
          + " of it holds two classes, so the headline cannot be told apart from it.";
    }
    return Text.format(
        "Within each %s of it, the headline's AUC of %.3f becomes %.3f, over the %d subjects whose"
            + " %s holds more than one class.",
        strata, headline.aucWithin(each -> 0).auc(), inside.auc(), inside.subjects(), strata);
  }
}
