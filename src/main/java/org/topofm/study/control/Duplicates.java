package org.topofm.study.control;

import java.util.List;
import org.topofm.core.Text;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;

/** Whether a recording appears under two names. */
final class Duplicates implements Control {
  @Override
  public ControlFinding run(Evidence evidence) {
    List<String> pairs =
        evidence.cohort().duplicates().stream()
            .map(pair -> pair.first().id().name() + " = " + pair.second().id().name())
            .toList();
    if (!pairs.isEmpty()) {
      return ControlFinding.of(
              "The same recording, or a stretch of it, appears under two names: "
                  + Text.some(pairs)
                  + ". No fair split put them on both sides.")
          .doubting(
              true,
              () ->
                  Doubt.unmeasured(
                      "A recording appears under two names.",
                      "Remove the copies, and check who is who."));
    }
    boolean searched =
        evidence.cohort().profiles().landmarks().stream()
            .allMatch(landmarks -> landmarks.length > 0);
    return ControlFinding.of(
        searched
            ? "No recording, and no stretch of one, appears under two names."
            : "No two recordings are equal. These Parquet tables do not allow a search for shared"
                + " stretches; submit the job again for that.");
  }
}
