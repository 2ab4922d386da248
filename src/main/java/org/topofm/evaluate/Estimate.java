package org.topofm.evaluate;

import org.topofm.core.Text;

/** A value with its 95% interval. */
public record Estimate(double value, double low, double high) {
  /** As a percentage with its interval, such as {@code 79% (72-86)}. */
  public String percent() {
    return Text.format("%.1f%% (%.0f-%.0f)", 100 * value, 100 * low, 100 * high);
  }

  /** As a fraction with its interval, such as {@code 0.884 (0.82-0.94)}. */
  public String fraction() {
    return Text.format("%.3f (%.2f-%.2f)", value, low, high);
  }

  /** As a signed difference with its interval. */
  public String signed() {
    return Text.format("%+.3f (%+.3f to %+.3f)", value, low, high);
  }
}
