package org.topofm.result.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;

/** The names in the folder of a study or a benchmark. */
public final class OutputFiles {
  /** What marks a study's folder as that of a finished cohort of a benchmark. */
  public static final String RECEIPT = "benchmark.json";

  public static final String PROVENANCE = "provenance.json";

  /** The report, which is written last. */
  public static final String PAGE = "report.html";

  /** Each subject's score, which only a study of trials writes. */
  static final String SUBJECTS = "subject-scores.csv";

  static final String CLASS_PAIRS = "class-pairs.csv";
  static final String CURVE = "learning-curve.csv";

  /** What only some studies write. */
  private static final List<String> OF_SOME = List.of(SUBJECTS, CLASS_PAIRS, CURVE);

  /** A finished study's files, from the first that is written to the last. */
  private static final List<String> OF_STUDY =
      Text.split(
          """
          predictions.csv choices.csv channel-ranking.csv importance.csv provenance.json
          results.csv repeats.csv comparisons.csv controls.csv control-predictions.csv batches.csv
          differences.csv quality.csv report.json main-table.csv main-table.tex report.html\
          """,
          "\\s");

  private static final List<String> OF_BENCHMARK = List.of("summary.csv", "comparisons.csv", PAGE);

  /** Every figure that this release or an earlier one draws. */
  private static final Pattern FIGURE =
      Pattern.compile(
          "(deep-and-handcrafted|by-feature|learning-curve|intervals|roc|confusion|subjects|sample-maps|spectra|quality|traces"
              + "|(scalp|map|importance|projection-by|forest)-.+)\\.(png|svg)");

  private OutputFiles() {}

  /** What a study replaces in a folder, those that vouch for the others first. */
  public static List<Path> beforeStudy(Path folder) {
    Path summary = folder.resolve(OF_BENCHMARK.get(0));
    boolean benchmark =
        Files.isRegularFile(summary)
            && new String(Binary.head(summary, 32), UTF_8)
                .startsWith("cohort,pipeline,classifier,");
    return present(
        folder,
        List.of(
            List.of(RECEIPT, ReportFile.NAME),
            OF_SOME,
            OF_STUDY,
            benchmark ? OF_BENCHMARK : List.of()));
  }

  /** What a benchmark replaces in a folder. Its cohorts' studies see to their own. */
  public static List<Path> beforeBenchmark(Path folder) {
    boolean study =
        Files.exists(folder.resolve(PredictionsFile.NAME))
            && Files.exists(folder.resolve(PROVENANCE));
    return present(
        folder, study ? List.of(OF_BENCHMARK, OF_STUDY, OF_SOME) : List.of(OF_BENCHMARK));
  }

  /** The files that a study's folder still lacks, besides its provenance. */
  public static List<String> missing(Path folder) {
    return OF_STUDY.stream()
        .filter(name -> !name.equals(PROVENANCE) && !Files.exists(folder.resolve(name)))
        .toList();
  }

  private static List<Path> present(Path folder, List<List<String>> names) {
    String[] drawn =
        Objects.requireNonNullElse(folder.resolve("figures").toFile().list(), new String[0]);
    Stream<Path> figures =
        Stream.of(drawn).filter(FIGURE.asMatchPredicate()).map(folder.resolve("figures")::resolve);
    return Stream.concat(
            names.stream()
                .flatMap(List::stream)
                .distinct()
                .map(folder::resolve)
                .filter(Files::exists),
            figures)
        .toList();
  }
}
