package org.topofm.network.engine;

/** What stands in a backend's way, and how to remove it. The fix is empty if there is none. */
record Obstacle(String cause, String fix) {
  /** The fix, as the start of a list of choices. */
  String fixOr() {
    return fix.isEmpty() ? "" : fix + "; or ";
  }
}
