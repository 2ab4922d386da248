package org.topofm.table.export;

import java.util.List;
import org.topofm.core.Keyed;
import org.topofm.core.Text;

/** What a row of an export of embeddings stands for. */
public enum Per implements Keyed {
  SEGMENT(""),
  TRIAL("subject label recording event onset"),
  SUBJECT("subject label");

  private final String shared;

  Per(String shared) {
    this.shared = shared;
  }

  /** The names that all segments of one mean share; none if nothing is averaged. */
  List<String> shared() {
    return Text.split(shared, " ");
  }
}
