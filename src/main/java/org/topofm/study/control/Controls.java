package org.topofm.study.control;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.model.evaluate.Predictions;
import org.topofm.result.analysis.ControlFinding;

/**
 * What a study's controls found.
 *
 * @param evaluations the predictions behind the findings
 */
public record Controls(List<ControlFinding> findings, List<Predictions> evaluations) {
  /** Runs the search for duplicates, the listed controls, and the permutations if there are any. */
  public static Controls run(List<ControlKind> listed, int permutations, Evidence evidence) {
    Map<String, Control> controls = new LinkedHashMap<>(Map.of("duplicates", new Duplicates()));
    listed.forEach(
        kind ->
            kind.control(evidence.withinSubjects())
                .ifPresent(control -> controls.put(kind.key(), control)));
    if (permutations > 0) {
      controls.put("permutations", new Permutations(permutations));
    }
    List<ControlFinding> findings = new ArrayList<>();
    try (evidence;
        Progress progress = evidence.workspace().start("controls", controls.size(), "controls")) {
      for (Map.Entry<String, Control> control : controls.entrySet()) {
        findings.add(
            attempt(control.getKey(), control.getValue(), evidence).named(control.getKey()));
        progress.advance(1);
      }
    }
    return new Controls(findings, evidence.scored());
  }

  /** A control that this cohort cannot support must not cost the study. */
  private static ControlFinding attempt(String name, Control control, Evidence evidence) {
    try {
      return control.run(evidence);
    } catch (BadInputException e) {
      return ControlFinding.untested("The control " + name + " could not run. " + e.getMessage());
    }
  }
}
