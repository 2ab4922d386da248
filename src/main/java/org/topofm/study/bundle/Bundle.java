package org.topofm.study.bundle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;
import org.topofm.core.math.Quantiles;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.Regressor;
import org.topofm.input.recording.EventChoice;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Intervals;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Result;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.learn.step.RowTransform;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.result.report.Verdict;

/**
 * A trained model as plain data. The names of its components, and of the records inside, are
 * stored: a change to any of them needs a new version and a migration.
 *
 * @param classes the positive class comes last
 * @param recipe its {@code resample} is the rate that the model was trained at, its maps hold the
 *     norms, and its network names the weights if the pipeline is deep
 * @param covariates those that it takes as columns or adjusts for, which a recording then needs
 * @param means each feature's mean row in training, from which rebuilt channels are filled; none
 *     before version 4
 * @param events those of the trials that it was trained on, if it was
 * @param level what it classes
 * @param fits what the model and any tuned weights were fitted on; none before version 6
 */
public record Bundle(
    int format,
    List<String> classes,
    Recipe recipe,
    List<Inputs.Block> parts,
    List<Regressor> covariates,
    List<RowTransform> steps,
    Model model,
    Map<String, double[]> means,
    EventChoice events,
    Level level,
    List<Fit> fits,
    Card card) {
  public static final int FORMAT = 6;
  public static final String NOTICE = "This is a research tool, not a diagnosis.";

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

  /** One protocol's result over subjects. Version 1 had no recalls, and one interval less. */
  public record Score(
      String protocol,
      int subjects,
      Estimate balancedAccuracy,
      Estimate accuracy,
      Estimate sensitivity,
      Estimate specificity,
      Estimate auc,
      List<Estimate> recalls) {
    static Score of(Predictions predictions, long seed) {
      Result result = Intervals.of(predictions, predictions.evaluation().unit(), seed);
      return new Score(
          result.evaluation().protocol().name(),
          predictions.subjects().size(),
          result.balanced(),
          result.accuracy(),
          result.get(Metric.SENSITIVITY),
          result.get(Metric.SPECIFICITY),
          result.auc(),
          result.recalls());
    }
  }

  /** The network that it needs: one if the pipeline is deep, else none. */
  public List<Network> networks() {
    return parts.stream().anyMatch(Inputs.Block::deep) ? List.of(recipe.network()) : List.of();
  }

  /** The same model behind other signal steps. */
  public Bundle with(SignalOptions signal) {
    return new Bundle(
        format,
        classes,
        recipe.with(signal),
        parts,
        covariates,
        steps,
        model,
        means,
        events,
        level,
        fits,
        card);
  }

  /** What it classes in a cohort: trials, if either of the two has classes of trials. */
  public Level level(Cohort cohort) {
    return level == Level.TRIAL ? level : cohort.level();
  }

  /** The model card as text. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    lines.add(
        Text.format(
            "Model:      %s / %s of the config %s (bundle format %d)",
            card.pipeline(), card.classifier(), card.config(), format));
    lines.add(
        Text.format(
            "Trained:    %s with topofm %s, seed %d", card.trained(), card.topofm(), card.seed()));
    List<String> counts = new ArrayList<>();
    card.subjects().forEach((label, count) -> counts.add(count + " " + label));
    lines.add(
        "Subjects:   "
            + String.join(", ", counts)
            + (classes.size() == 2 ? "; the positive class is " + classes.get(1) : ""));
    lines.add(
        Text.format(
            "Input:      %s Hz, %s",
            Text.number(recipe.signal().resample()), String.join(" ", recipe.channels())));
    lines.add("Classes:    each " + level.key());
    if (events.given()) {
      lines.add(
          "Trials:     "
              + events.classes().entrySet().stream()
                  .map(each -> each.getValue().isEmpty() ? each.getKey() : each.toString())
                  .collect(Collectors.joining(","))
              + (events.window().given() ? " in the window " + events.window().text() : "")
              + (recipe.signal().trials().aligned() ? ", aligned by subject" : ""));
    }
    Stream<String> blocks =
        parts.stream()
            .map(
                part ->
                    (part.deep() ? "maps of " : part.scaled() ? "scaled " : "")
                        + String.join(", ", part.features()));
    lines.add(
        Text.format(
            "Features:   %s (%d columns)",
            String.join("; ", blocks.toList()), RowTransform.columnsOf(steps).length));
    if (!covariates.isEmpty()) {
      lines.add(
          "Covariates: "
              + covariates.stream()
                  .map(each -> each.name() + " (" + each.reading() + ")")
                  .collect(Collectors.joining(", ")));
    }
    for (Network network : networks()) {
      lines.add(
          Text.format(
                  "Weights:    %s, %s, SHA-256 %s, read at %s",
                  network.name(),
                  network.precision(),
                  network.sha256(),
                  network.layer().isEmpty() ? "stage " + network.stage() : network.layer())
              + Encoder.overParts(network.pooling()));
    }
    for (Score score : card.scores()) {
      String byClass =
          Verdict.byClass(classes, score.recalls(), score.sensitivity(), score.specificity());
      lines.add(
          Text.format(
              "Unseen:     %s, %d subjects: balanced accuracy %s, %s, AUC %s",
              score.protocol(),
              score.subjects(),
              score.balancedAccuracy().percent(),
              byClass,
              score.auc().fraction()));
    }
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
