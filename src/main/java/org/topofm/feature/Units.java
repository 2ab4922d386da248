package org.topofm.feature;

import java.util.regex.Pattern;

/** The units of the built-in features. */
public final class Units {
  private static final Pattern SQUARED =
      Pattern.compile("activity|(?!.*relative)(.*-)?(power|energy|variance)");
  private static final Pattern LINEAR =
      Pattern.compile(
          "peak-to-peak|absolute-amplitude|.*-area|waveform-\\d+|median|q1|q3|(.*-)?(mean|std|min|max)");

  private Units() {}

  /** The signal's own unit: microvolts, or arbitrary units if its file names none. */
  public static String ofSignal(boolean inMicrovolts) {
    return inMicrovolts ? "\u00b5V" : "a.u.";
  }

  /** A quantity with its unit, if it has one, for an axis. */
  public static String label(String quantity, String unit) {
    return unit.isEmpty() ? quantity : quantity + " (" + unit + ")";
  }

  /** Whether a feature is a power, an amplitude or a ratio of powers, and so differs by factors. */
  public static boolean multiplies(FeatureSets.Pick pick) {
    return of(pick, "V").startsWith("V") || pick.feature().equals("theta-beta-ratio");
  }

  /** A feature's unit, given the signal's; empty if it has none, or is a plug-in's. */
  public static String of(FeatureSets.Pick pick, String signal) {
    String feature = pick.feature();
    if (pick.set().name().equals(feature)) {
      return "";
    }
    if (SQUARED.matcher(feature).matches()) {
      return signal + "\u00b2";
    }
    if (feature.matches("mobility|lyapunov")) {
      return "per sample";
    }
    return LINEAR.matcher(feature).matches()
        ? signal
        : feature.matches("(gabor|dwt|emd).*-entropy") ? "bits" : "";
  }
}
