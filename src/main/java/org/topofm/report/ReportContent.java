package org.topofm.report;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.io.Json;
import org.topofm.core.io.TextFiles;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Prediction;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialMetrics;

/**
 * Everything that a report shows. It is saved as {@code report.json}, so the page can be drawn
 * again.
 *
 * @param classes the positive class comes last
 * @param scores each subject's score in the first repeat, for the headline trial and then a few
 *     others
 */
public record ReportContent(
    int format,
    String study,
    String description,
    String banner,
    long seed,
    List<String> classes,
    List<TrialMetrics> results,
    List<Comparison> comparisons,
    List<Control> controls,
    List<Scores> scores,
    List<FeatureMaps> maps,
    List<Projection> projections,
    List<Weight> importance,
    List<Fact> cohort,
    List<String> warnings,
    List<Fact> provenance,
    String methods) {
  public static final int FORMAT = 1;
  public static final int MOST_CURVES = 6;
  static final String FILE = "report.json";

  /** One control, in a sentence and in numbers. */
  public record Control(String name, boolean doubt, String finding, List<TrialMetrics> results) {}

  /** One trial's subjects. */
  public record Scores(Trial trial, List<Prediction> subjects) {}

  /** One feature's mean grid and a sample grid for each class, and the cells of the electrodes. */
  public record FeatureMaps(
      String feature,
      Map<String, Integer> cells,
      List<double[][]> means,
      List<double[][]> samples) {}

  /** Segments in two dimensions. */
  public record Projection(String pipeline, List<Point> points) {}

  /** One projected segment. */
  public record Point(String subject, int label, float x, float y) {}

  /** How far the held-out margin falls without one electrode or feature. */
  public record Weight(String pipeline, String kind, String name, double fall) {}

  /** A line of a two-column table. */
  public record Fact(String name, String value) {}

  /** Reads the findings that a run saved in {@code folder}. */
  public static ReportContent read(Path folder) {
    if (!Files.exists(folder.resolve(FILE))) {
      throw new BadInputException(
          folder,
          "there is no " + FILE + " here",
          "give the --out folder of a finished 'topofm run'");
    }
    return Json.parseVersioned(
        folder.resolve(FILE), TextFiles.read(folder.resolve(FILE)), FORMAT, ReportContent.class);
  }

  /** The result that the study leads with. */
  public TrialMetrics headline() {
    return quoted().stream()
        .filter(result -> result.trial().equals(scores.get(0).trial()))
        .findFirst()
        .orElseThrow();
  }

  /** Each trial once: at the level at which it is quoted. */
  public List<TrialMetrics> quoted() {
    return results.stream().filter(result -> result.level() == result.trial().level()).toList();
  }

  /** The same pipeline and classifier under segment folds, from the study or its controls. */
  Optional<TrialMetrics> underSegmentFolds(Trial trial) {
    return Stream.concat(
            quoted().stream(), controls.stream().flatMap(control -> control.results().stream()))
        .filter(
            result ->
                result.trial().title().equals(trial.title())
                    && result.trial().protocol().equals(ProtocolKind.SEGMENT_KFOLD.key()))
        .findFirst();
  }
}
