package org.topofm.bundle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;
import org.topofm.core.math.Quantiles;
import org.topofm.evaluate.Estimate;
import org.topofm.learn.Model;
import org.topofm.learn.Standardisation;
import org.topofm.network.InputScaling;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.Weights;
import org.topofm.pipeline.Pipeline;
import org.topofm.pipeline.Recipe;

/**
 * A trained model as plain data. The names of its components, and of the records inside, are format
 * version 1: a change to any of them needs a new version and a migration.
 *
 * @param classes the positive class comes last
 * @param recipe its {@code resample} is the rate that the model was trained at
 * @param networks one if the pipeline is deep, else none
 */
public record Bundle(
    int format,
    List<String> classes,
    Recipe recipe,
    List<Pipeline.Part> parts,
    List<Network> networks,
    Standardisation transform,
    Model model,
    Card card) {
  public static final int FORMAT = 1;
  public static final String NOTICE = "This is a research tool, not a diagnosis.";

  /** The weights that the model needs. */
  public record Network(String name, String sha256, InputScaling scaling, String precision) {
    /** The name under which topofm can find these weights by itself. */
    public String published() {
      if (name.equals(Weights.UNTRAINED)) {
        return name;
      }
      return Catalogue.builtIn()
          .withHash(sha256)
          .orElseThrow(
              () ->
                  new BadInputException(
                      name,
                      "the model needs these weights (SHA-256 " + sha256 + ")",
                      "pass the file with --weights"))
          .name();
    }
  }

  /**
   * Where the model came from and how well it does.
   *
   * @param recordings the digests of the training recordings
   * @param reach how far a training recording typically lies, at most, from the training mean
   * @param scores cross-validated on unseen subjects
   */
  public record Card(
      String topofm,
      String trained,
      String config,
      String pipeline,
      String classifier,
      long seed,
      Map<String, Integer> subjects,
      List<String> recordings,
      double reach,
      List<Score> scores,
      List<String> warnings,
      String configText) {}

  /** One protocol's result over subjects. */
  public record Score(
      String protocol,
      int subjects,
      Estimate accuracy,
      Estimate sensitivity,
      Estimate specificity,
      Estimate auc) {}

  /** The model card as text. */
  public List<String> describe() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "Model:      "
                    + card.pipeline()
                    + " / "
                    + card.classifier()
                    + " of the config "
                    + card.config()
                    + " (bundle format "
                    + format
                    + ")",
                "Trained:    "
                    + card.trained()
                    + " with topofm "
                    + card.topofm()
                    + ", seed "
                    + card.seed(),
                "Subjects:   "
                    + card.subjects().entrySet().stream()
                        .map(each -> each.getValue() + " " + each.getKey())
                        .collect(Collectors.joining(", "))
                    + "; the positive class is "
                    + classes.get(classes.size() - 1),
                "Input:      "
                    + Text.number(recipe.signal().resample())
                    + " Hz, "
                    + String.join(" ", recipe.channels()),
                "Features:   "
                    + parts.stream()
                        .map(
                            part ->
                                (part.deep() ? "maps of " : "")
                                    + String.join(", ", part.features()))
                        .collect(Collectors.joining("; "))
                    + " ("
                    + transform.columns().length
                    + " columns)"));
    networks.forEach(
        network ->
            lines.add(
                "Weights:    "
                    + network.name()
                    + ", "
                    + network.precision()
                    + ", SHA-256 "
                    + network.sha256()));
    card.scores()
        .forEach(
            score ->
                lines.add(
                    Text.format(
                        "Unseen:     %s, %d subjects: accuracy %s, AUC %s",
                        score.protocol(),
                        score.subjects(),
                        score.accuracy().percent(),
                        score.auc().fraction())));
    card.warnings().forEach(warning -> lines.add("Warning:    " + warning));
    lines.add(NOTICE);
    return lines;
  }

  /** The median over a recording's segments of their root-mean-square standardised value. */
  static double distance(float[][] standardised) {
    return Quantiles.of(
        Arrays.stream(standardised)
            .mapToDouble(row -> Math.sqrt(Matrices.dot(row, row) / row.length))
            .toArray(),
        0.5);
  }
}
