package org.topofm.study.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.Traits;
import org.topofm.model.evaluate.Conditional;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Result;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;
import org.topofm.table.extract.CheckedCohort;

/**
 * What is left of the headline where the covariates that predict the label are equal, or are taken
 * out.
 */
record Confounding(Evidence evidence, List<Association> named) {
  ControlFinding finding() {
    List<String> sentences = new ArrayList<>();
    List<String> decisive = new ArrayList<>();
    List<String> unusable = new ArrayList<>();
    List<String> open = new ArrayList<>();
    for (Association each : named) {
      sentences.add(
          Text.format(
              "'%s' predicts the label (%s). %s",
              each.name(), each.strength(), withinStrata(each)));
      if (each.decisive()) {
        decisive.add(each.name());
        sentences.add("It all but gives a class away, so no adjustment can help.");
      } else if (adjusted(each.name())) {
        sentences.add("The headline is adjusted for it.");
      } else if (usable(each.name())) {
        open.add(each.name());
      } else {
        unusable.add(each.name());
        sentences.add("It cannot be adjusted for, as not every recording has a usable value here.");
      }
    }
    List<Doubt> doubts = new ArrayList<>();
    if (!decisive.isEmpty()) {
      doubts.add(
          new Doubt(
              "The class all but follows from " + quoted(decisive) + ", so no adjustment can help.",
              "Unless that measures the condition itself, the study needs classes that are alike in"
                  + " it.",
              evidence.auc() - 0.5));
    }
    List<Result> results = open.isEmpty() ? List.of() : List.of(rescored(open));
    for (Result result : results) {
      sentences.add(
          Text.format(
              "Adjusted for %s, the headline has a balanced accuracy of %s and an AUC of %s.",
              quoted(open), result.balanced().percent(), result.auc().fraction()));
      doubts.add(
          Doubt.measured(
              "The class goes with " + quoted(open) + ".",
              "After adjusting",
              evidence.auc() - result.auc().value(),
              "Add '" + line(open) + "' to the config."));
    }
    if (!unusable.isEmpty()) {
      doubts.add(
          Doubt.unmeasured(
              "The class goes with " + quoted(unusable) + ".",
              "Give every recording a value of that, and add '"
                  + line(unusable)
                  + "' to the config."));
    }
    return ControlFinding.of(String.join(" ", sentences), results.toArray(Result[]::new))
        .doubting(!doubts.isEmpty(), () -> Doubt.joined(doubts));
  }

  private boolean adjusted(String name) {
    Traits only = new Traits("", Map.of(name, name));
    return evidence.pipeline.learning().adjust().stream()
        .anyMatch(typed -> !only.get(typed).isEmpty());
  }

  private boolean usable(String name) {
    CheckedCohort data = evidence.cohort().data();
    try {
      return data.cohort().having(data.regressors(List.of(name))).entries().size()
          == data.entries().size();
    } catch (BadInputException unfit) {
      return false;
    }
  }

  private Result rescored(List<String> more) {
    Pipeline headline = evidence.pipeline;
    Pipeline adjusted =
        headline
            .named("adjusted")
            .with(headline.learning().adjustedFor(more))
            .narrowed(evidence.protocol);
    return evidence.metrics(
        evidence.score(
            adjusted,
            evidence
                .table()
                .with(evidence.cohort().data().regressors(adjusted.learning().adjust()))));
  }

  /** The line of config that adjusts for more covariates. */
  private String line(List<String> more) {
    return evidence.pipeline.learning().adjustedFor(more).adjust().stream()
        .map(name -> name.matches("\\p{L}[\\p{L}\\d_ .()/-]*") ? name : Json.compact(name))
        .collect(Collectors.joining(", ", "adjust: [", "]"));
  }

  private static String quoted(List<String> names) {
    return Text.listed(names.stream().map(name -> "'" + name + "'").toList());
  }

  private String withinStrata(Association fact) {
    Predictions headline = evidence.real(evidence.pipeline);
    Map<String, Integer> strata = new HashMap<>();
    evidence.cohort().design().members().stream()
        .filter(each -> !each.external())
        .forEach(each -> strata.put(each.recording(), fact.strata()[each.number()]));
    if (!headline.predictions().stream().allMatch(each -> strata.containsKey(each.recording()))) {
      return "The headline has no cross-validation in this cohort to set against it.";
    }
    String stratum = fact.quartiles() ? "quartile" : "value";
    return Conditional.within(
            headline, each -> strata.getOrDefault(each.recording(), 0), evidence.seed)
        .map(
            inside ->
                Text.format(
                    "Within each %1$s of it, the headline's AUC of %2$.3f becomes %3$s, over the"
                        + " %4$d subjects whose %1$s holds more than one class.",
                    stratum, evidence.auc(), inside.auc().fraction(), inside.subjects()))
        .orElse(
            "No "
                + stratum
                + " of it holds two classes, so the headline cannot be told apart from it.");
  }
}
