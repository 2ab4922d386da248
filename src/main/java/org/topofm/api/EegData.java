package org.topofm.api;

import java.util.List;
import org.topofm.table.extract.CheckedCohort;

/** Recordings that have been read and checked: one, a folder, a manifest or a Parquet folder. */
public final class EegData {
  private final CheckedCohort data;

  EegData(CheckedCohort data) {
    this.data = data;
  }

  public List<String> subjects() {
    return data.cohort().subjects();
  }

  /** The class names in alphabetical order. */
  public List<String> classes() {
    return data.cohort().classes();
  }

  /** The channels that the analysis uses. */
  public List<String> channels() {
    return data.channels();
  }

  CheckedCohort data() {
    return data;
  }
}
