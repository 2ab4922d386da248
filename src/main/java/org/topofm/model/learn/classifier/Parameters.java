package org.topofm.model.learn.classifier;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.topofm.core.BadInputException;

/** One value for each of a classifier's parameters, and the seed of whatever it draws. */
public record Parameters(Map<String, String> values, long seed) {
  String text(String name) {
    return requireNonNull(values.get(name));
  }

  double number(String name) {
    return Double.parseDouble(text(name));
  }

  int whole(String name) {
    return (int) number(name);
  }

  /** Refuses a value that a parameter cannot take. */
  public static String checked(Object where, String parameter, String value) {
    double number =
        value.matches("\\d*\\.?\\d+([eE][-+]?\\d{1,2})?") ? Double.parseDouble(value) : Double.NaN;
    String wanted =
        switch (parameter) {
          case "activation" ->
              Perceptron.ACTIVATIONS.contains(value)
                  ? ""
                  : "one of " + String.join(", ", Perceptron.ACTIVATIONS);
          case "layers" ->
              value.matches("[1-9]\\d{0,3}(-[1-9]\\d{0,3}){0,9}")
                  ? ""
                  : "layer sizes such as 50-60-50";
          case "gamma" -> value.equals("auto") || number > 0 ? "" : "auto, or a number above 0";
          case "decay" -> number <= 0.5 ? "" : "a number from 0 to 0.5";
          case "rate" -> number > 0 && number <= 1 ? "" : "a number above 0, up to 1";
          case "shrinkage" ->
              value.equals("auto") || (number > 0 && number <= 1)
                  ? ""
                  : "auto, or a number above 0, up to 1";
          case "penalty" -> number >= 0 ? "" : "a number from 0";
          case "cost", "scale" -> number > 0 ? "" : "a number above 0";
          case "degree" -> value.matches("[1-9]") ? "" : "a whole number from 1 to 9";
          case "depth", "leaves" ->
              value.matches("\\d{1,6}") && number >= 2 ? "" : "a whole number from 2";
          default -> value.matches("\\d{1,6}") && number >= 1 ? "" : "a whole number from 1";
        };
    if (!wanted.isEmpty()) {
      throw new BadInputException(
          where, "'" + value + "' does not suit " + parameter, "give " + wanted);
    }
    return value;
  }
}
