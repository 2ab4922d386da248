package org.topofm.core;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import smile.math.distance.EditDistance;

/** Errors for misspelt names. */
public final class Names {
  private Names() {}

  /** An error that offers the valid name nearest to {@code given}. */
  public static BadInputException unknown(
      Object where, String kind, String given, Collection<String> valid) {
    String fix =
        valid.isEmpty()
            ? "remove it"
            : "did you mean '" + nearest(given, valid) + "'? Valid: " + String.join(", ", valid);
    return new BadInputException(where, "unknown " + kind + " '" + given + "'", fix);
  }

  /** The valid name that takes the fewest edits to reach. */
  public static String nearest(String given, Collection<String> valid) {
    String typed = Text.lower(given.isEmpty() ? " " : given);
    return Collections.min(
        valid, Comparator.comparingInt(name -> EditDistance.levenshtein(typed, Text.lower(name))));
  }

  /** Returns {@code given} if it is valid. */
  public static String require(Object where, String kind, String given, Collection<String> valid) {
    if (!valid.contains(given)) {
      throw unknown(where, kind, given, valid);
    }
    return given;
  }
}
