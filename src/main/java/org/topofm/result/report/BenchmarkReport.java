package org.topofm.result.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topofm.core.io.Csv;
import org.topofm.core.math.Floats;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.RandomEffects;
import org.topofm.result.analysis.AcrossCohorts;
import org.topofm.table.extract.Workspace;

/** Writes the tables and the page of a config on several cohorts. */
public final class BenchmarkReport {
  static final String ACROSS = "random effects";

  private BenchmarkReport() {}

  public static void write(Path folder, BenchmarkSummary across, Workspace workspace) {
    List<?> columns = ResultColumns.header(List.of());
    List<List<?>> results = new ArrayList<>();
    across
        .studies()
        .forEach(
            (cohort, study) ->
                study
                    .statistics()
                    .results()
                    .forEach(
                        result ->
                            results.add(
                                Csv.row(
                                    List.of(cohort),
                                    ResultColumns.row(result).subList(0, columns.size())))));
    Csv.write(folder.resolve("summary.csv"), Csv.row(List.of("cohort"), columns), results.stream());
    Csv.write(
        folder.resolve("comparisons.csv"),
        "cohort," + StudyFiles.COMPARISON_COLUMNS + ",weight,between_cohorts_sd,smallest_gap",
        across.pooled().stream().flatMap(BenchmarkReport::rows));

    List<Figure> figures = new ArrayList<>();
    for (AcrossCohorts.Pooled each : across.leading()) {
      String name = "forest-" + BenchmarkSummary.title(each).replace(" / ", "-").replace(' ', '-');
      figures.add(
          new Figure(
              "forests", name, BenchmarkSummary.sentence(each), true, () -> Forest.of(each)));
    }
    List<List<String>> aucs = across.aucTable();
    Map<String, Object> page =
        new HashMap<>(Map.of("heading", across.first().heading(), "warnings", across.warnings()));
    page.put("aucs", ReportTables.table(across.caption(), aucs.get(0), aucs.stream().skip(1)));
    page.put("cohorts", across.studies().entrySet().stream().map(BenchmarkReport::cohort).toList());
    page.put("untrained", ReportTables.untrained(across.first()));
    page.putAll(Page.figures(folder.resolve("figures"), figures, workspace));
    Page.write(folder.resolve("report.html"), "benchmark", page);
  }

  private static Stream<List<?>> rows(AcrossCohorts.Pooled pooled) {
    RandomEffects across = pooled.across();
    List<List<?>> rows = new ArrayList<>();
    pooled
        .byCohort()
        .forEach(
            (cohort, pair) -> {
              double weight = across == null ? 1 : across.weights()[rows.size()];
              rows.add(
                  Csv.row(
                      List.of(cohort),
                      StudyFiles.row(pair),
                      List.of(Floats.rounded(weight), "", Floats.rounded(pair.smallestGap()))));
            });
    if (across != null) {
      Comparison mean = pooled.mean().orElseThrow();
      rows.add(
          Csv.row(
              List.of(ACROSS),
              StudyFiles.row(mean),
              List.of("", Floats.rounded(across.spread()), Floats.rounded(mean.smallestGap()))));
    }
    return rows.stream();
  }

  private static Map<String, Object> cohort(Map.Entry<String, ReportContent> study) {
    String link = URLEncoder.encode(study.getKey(), UTF_8).replace("+", "%20") + "/report.html";
    return Map.of("name", study.getKey(), "link", link, "verdict", Verdict.of(study.getValue()));
  }
}
