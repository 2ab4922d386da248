package org.topofm.learn;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.Workers;

/**
 * The table of classifiers. To add one, write a {@link Scorer}, name it there, and add a line here.
 */
public final class ClassifierType {
  private static final Map<String, Kind> KINDS = new LinkedHashMap<>();

  /** Fits one class against the rest; {@code y} holds 1 and 0. */
  interface Learner {
    Scorer fit(LabelledRows examples, int[] y, Settings settings, long seed);
  }

  /** One value for each parameter. */
  record Settings(Map<String, String> values) {
    String text(String name) {
      return requireNonNull(values.get(name));
    }

    double number(String name) {
      return Double.parseDouble(text(name));
    }

    int whole(String name) {
      return (int) number(name);
    }
  }

  private record Kind(Map<String, String> defaults, Learner learner) {}

  static {
    add(
        "svm",
        Map.of("cost", "1", "gamma", "auto"),
        (e, y, s, seed) ->
            Svm.fit(
                e,
                y,
                new Kernel(
                    "gaussian",
                    s.text("gamma").equals("auto") ? 1.0 / e.width() : s.number("gamma"),
                    1),
                s.number("cost")));
    add(
        "svm-linear",
        Map.of("cost", "1"),
        (e, y, s, seed) -> Svm.fit(e, y, new Kernel("linear", 1, 1), s.number("cost")));
    add(
        "svm-polynomial",
        Map.of("cost", "1", "degree", "3", "scale", "1"),
        (e, y, s, seed) ->
            Svm.fit(
                e,
                y,
                new Kernel("polynomial", s.number("scale") / e.width(), s.whole("degree")),
                s.number("cost")));
    add("knn", Map.of("k", "1"), (e, y, s, seed) -> Neighbours.fit(e, y, s.whole("k")));
    addAlone(
        "tree",
        Map.of("depth", "20", "leaves", "100", "leaf-size", "2"),
        (e, y, s, seed) ->
            Trees.single(e, y, s.whole("depth"), s.whole("leaves"), s.whole("leaf-size")));
    addAlone(
        "forest",
        Map.of("trees", "100", "depth", "20", "leaf-size", "2"),
        (e, y, s, seed) ->
            Trees.forest(e, y, s.whole("trees"), s.whole("depth"), s.whole("leaf-size"), seed));
    addAlone(
        "boosted-trees",
        Map.of("trees", "100", "leaves", "8", "rate", "0.1"),
        (e, y, s, seed) ->
            Trees.boosted(e, y, s.whole("trees"), s.whole("leaves"), s.number("rate"), seed));
    addAlone(
        "mlp",
        Map.of("layers", "50", "activation", "tanh", "decay", "0.01", "epochs", "20"),
        (e, y, s, seed) ->
            Perceptron.mlp(
                e,
                y,
                Text.split(s.text("layers"), "-").stream().mapToInt(Integer::parseInt).toArray(),
                s.text("activation"),
                s.number("decay"),
                s.whole("epochs"),
                seed));
    addAlone(
        "logistic",
        Map.of("penalty", "1"),
        (e, y, s, seed) -> Perceptron.logistic(e, y, s.number("penalty")));
    add("naive-bayes", Map.of(), (e, y, s, seed) -> NaiveBayes.fit(e, y));
  }

  private ClassifierType() {}

  public static Set<String> types() {
    return Collections.unmodifiableSet(KINDS.keySet());
  }

  /** A type's parameters with their defaults. */
  public static Map<String, String> defaults(String type) {
    return new TreeMap<>(requireNonNull(KINDS.get(type)).defaults());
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

  static Learner learner(String type) {
    return requireNonNull(KINDS.get(type)).learner();
  }

  private static void add(String type, Map<String, String> defaults, Learner learner) {
    KINDS.put(type, new Kind(defaults, learner));
  }

  /**
   * For Smile's learners, which would otherwise spread over every core and draw from a shared
   * generator.
   */
  private static void addAlone(String type, Map<String, String> defaults, Learner learner) {
    add(type, defaults, (e, y, s, seed) -> Workers.alone(() -> learner.fit(e, y, s, seed)));
  }
}
