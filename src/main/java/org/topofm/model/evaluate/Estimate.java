package org.topofm.model.evaluate;

import org.topofm.core.Text;

/** A value with its 95% interval. NaN marks what is undefined or was not measured. */
public record Estimate(double value, double low, double high) {
  public static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN, Double.NaN);

  /** A value whose interval was not measured. */
  public static Estimate bare(double value) {
    return new Estimate(value, Double.NaN, Double.NaN);
  }

  /** The balanced accuracy behind stored results that lack it. Its interval is not known. */
  public static Estimate balanced(int classes, double sensitivity, double specificity) {
    return bare(classes > 2 ? sensitivity : (sensitivity + specificity) / 2);
  }

  public boolean known() {
    return !Double.isNaN(value);
  }

  /** As a percentage with its interval, such as {@code 79.3% (72-86)}. */
  public String percent() {
    return text(
        Text.format("%.1f%%", 100 * value), Text.format("%.0f-%.0f", 100 * low, 100 * high));
  }

  /** As a fraction with its interval, such as {@code 0.884 (0.82-0.94)}. */
  public String fraction() {
    return text(Text.format("%.3f", value), Text.format("%.2f-%.2f", low, high));
  }

  /** As a signed difference with its interval. */
  public String signed() {
    return text(Text.format("%+.3f", value), Text.format("%+.3f to %+.3f", low, high));
  }

  private String text(String middle, String ends) {
    return !known() ? "undefined" : Double.isNaN(low) ? middle : middle + " (" + ends + ")";
  }
}
