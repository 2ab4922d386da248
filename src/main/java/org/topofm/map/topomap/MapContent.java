package org.topofm.map.topomap;

import java.util.List;

/** What one map shows: a feature, or three as its red, green and blue. */
public record MapContent(List<String> features) {
  /** What columns, folders and figures call it. */
  public String name() {
    return String.join("+", features);
  }
}
