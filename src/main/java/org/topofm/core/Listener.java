package org.topofm.core;

import org.slf4j.LoggerFactory;

/** Receives notes, warnings and progress. The default methods log through SLF4J. */
public interface Listener {
  Listener LOG = new Listener() {};

  /** For work that will be done again, and speak then. */
  Listener SILENT =
      new Listener() {
        @Override
        public void note(String message) {}

        @Override
        public void warn(String message) {}
      };

  default void note(String message) {
    LoggerFactory.getLogger("org.topofm").info(message);
  }

  default void warn(String message) {
    LoggerFactory.getLogger("org.topofm").warn(message);
  }

  /** Opens a stage of {@code total} steps, counted in {@code unit}. */
  default Progress start(String stage, long total, String unit) {
    LoggerFactory.getLogger("org.topofm").debug("{}: {} {}", stage, total, unit);
    return steps -> {};
  }
}
