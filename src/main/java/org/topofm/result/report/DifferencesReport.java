package org.topofm.result.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.core.math.Floats;
import org.topofm.model.evaluate.ClassContrast;
import org.topofm.result.analysis.Differences;

/** Where the classes differ, in words and as a table. */
final class DifferencesReport {
  private DifferencesReport() {}

  static String effectName(Differences differences) {
    return differences.paired() ? "Cohen's dz" : "Hedges' g";
  }

  /** What was tested, and what came of it. */
  static String summary(Differences differences) {
    List<Differences.Feature> features = differences.features();
    List<String> channels = differences.channels();
    if (features.isEmpty()) {
      return "This study has no feature with a value at each electrode.";
    }
    if (features.get(0).contrasts().isEmpty()) {
      return "Means of the scaled maps. An earlier release ran this study, and kept too little for"
          + " a test; run it again to get one.";
    }
    long untested =
        features.stream()
            .flatMap(each -> each.contrasts().stream())
            .flatMapToDouble(each -> Arrays.stream(each.p()))
            .filter(Double::isNaN)
            .count();
    long marks = features.stream().mapToLong(each -> differences.marked(each).size()).sum();
    String adjusted =
        differences.adjusted().isEmpty()
            ? ""
            : "The values are adjusted for " + String.join(", ", differences.adjusted()) + ". ";
    return adjusted
        + Text.format(
            "%d %s at %d electrodes %s %d comparisons. In %s the classes differ, by a permutation"
                + " test over subjects that allows for that many (p at most %s). Labels were"
                + " permuted %s.%s%s",
            features.size(),
            features.size() == 1 ? "feature" : "features",
            channels.size(),
            features.size() == 1 ? "makes" : "make",
            features.size() * channels.size(),
            marks == 0 ? "none of them is it shown that" : marks + " of them",
            Text.number(ClassContrast.LEVEL),
            differences.paired()
                ? "within each subject"
                : differences.batched()
                    ? "between the subjects of each batch, and within any subject who is in several"
                        + " classes, so a difference between batches alone is never marked"
                    : "between subjects, and within any subject who is in several classes. No"
                        + " batches were given, so a difference between sites or devices would be"
                        + " marked too",
            untested == 0
                ? ""
                : " "
                    + untested
                    + " contrasts are untested, as no permutation changes them; that is so where"
                    + " each batch holds one class.",
            marks == 0
                ? " That does not show that the classes are alike."
                : " A ring marks each difference. Its cause need not be the brain; see the"
                    + " controls.");
  }

  static void write(Path file, Differences differences, List<String> classes) {
    List<String> channels = differences.channels();
    List<List<?>> rows = new ArrayList<>();
    for (Differences.Feature feature : differences.features()) {
      for (ClassContrast.Contrast each : feature.contrasts()) {
        for (int c = 0; c < channels.size(); c++) {
          int at = c;
          rows.add(
              Csv.row(
                  List.of(
                      feature.name(),
                      channels.get(c),
                      classes.get(each.label()),
                      Floats.rounded(each.effects()[c]),
                      each.p()[c],
                      each.p()[c] <= ClassContrast.LEVEL,
                      feature.unit()),
                  feature.means().stream().map(mean -> mean[at]).toList()));
        }
      }
    }
    List<String> first =
        List.of("feature", "electrode", "class", "effect", "p_corrected", "marked", "unit");
    Csv.write(
        file, Csv.row(first, classes.stream().map(name -> "mean." + name).toList()), rows.stream());
  }
}
