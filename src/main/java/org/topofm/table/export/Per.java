package org.topofm.table.export;

import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Text;
import org.topofm.input.cohort.Level;

/** What a row of an export stands for. */
public enum Per implements Keyed {
  SEGMENT(""),
  TRIAL("subject label recording event onset"),
  SUBJECT("subject label");

  private final String shared;

  Per(String shared) {
    this.shared = shared;
  }

  /** Those of the rows' names that all segments of one mean share; none if nothing is averaged. */
  List<String> shared(List<String> names) {
    return Text.split(shared, " ").stream().filter(names::contains).toList();
  }

  /** Refuses a mean that would use their labels. */
  void check(Level level) {
    if (this == SUBJECT && level == Level.TRIAL) {
      throw new BadInputException(
          "--per subject",
          "a mean of a subject's trials of one class would use their labels",
          "pass --per trial");
    }
  }
}
