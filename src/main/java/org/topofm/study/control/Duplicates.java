package org.topofm.study.control;

import java.util.List;
import org.topofm.core.Text;
import org.topofm.report.ControlFinding;

/** Whether a recording appears under two names. */
final class Duplicates implements Control {
  @Override
  public ControlFinding run(Evidence evidence) {
    List<String> pairs =
        evidence.cohort().duplicates().stream()
            .map(pair -> pair.first().id().name() + " = " + pair.second().id().name())
            .toList();
    return pairs.isEmpty()
        ? ControlFinding.of(false, "No recording appears under two names.")
        : ControlFinding.of(
            true,
            "The same recording appears under two names: "
                + Text.some(pairs)
                + ". Those subjects were kept in one fold.");
  }
}
