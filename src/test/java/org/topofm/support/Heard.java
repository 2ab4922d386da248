package org.topofm.support;

import java.util.ArrayList;
import java.util.List;
import org.topofm.core.Listener;

/** A listener that keeps the warnings. */
public record Heard(List<String> warnings) implements Listener {
  public Heard() {
    this(new ArrayList<>());
  }

  @Override
  public synchronized void warn(String message) {
    warnings.add(message);
  }
}
