package org.topofm.result.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.math.Quantiles;
import org.topofm.input.cohort.Level;
import org.topofm.map.figure.Head;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.result.analysis.Differences;
import org.topofm.result.analysis.Statistics;
import org.topofm.result.analysis.Views;
import org.topofm.result.fit.Importance;
import org.topofm.table.extract.Workspace;

/** Writes {@code report.html}, and beside it each figure and the main table, for a paper. */
public final class Report {
  private static final int SHOWN_FEATURES = 6;
  private static final int DRAWN_FEATURES = 32;

  private Report() {}

  public static void write(Path folder, ReportContent content, Workspace workspace) {
    PaperTable.write(folder, content.statistics());
    Views views = content.views();
    List<Figure> figures = pipelines(content.statistics());
    figures.addAll(scores(content));
    figures.addAll(QualityReport.figures(views.quality()));
    addDifferences(views, content.classes(), figures);
    addImportance(views, figures);
    addInputs(views, content.classes(), figures);
    Map<String, Object> page = new HashMap<>(ReportTables.of(content));
    page.putAll(Page.figures(folder.resolve("figures"), figures, workspace));
    page.putAll(QualityReport.values(views.quality()));
    page.putAll(Map.of("heading", content.heading(), "notes", content.notes()));
    page.putAll(
        Map.of(
            "verdict",
            Verdict.of(content),
            "differencesSummary",
            DifferencesReport.summary(views.differences())));

    page.put("methods", content.notes().methods().lines().toList());
    page.put("references", Phrases.citedIn(content.notes().methods()));
    Page.write(folder.resolve(OutputFiles.PAGE), "page", page);
  }

  private static List<Figure> pipelines(Statistics statistics) {
    Protocol protocol = statistics.lead().protocol();
    String whom =
        protocol.unseen() ? "On unseen subjects" : "On subjects that were seen in fitting";
    String chance = ". The grey line is chance.";
    boolean paired = !statistics.twins().isEmpty();
    List<Figure> all = new ArrayList<>();
    all.add(
        new Figure(
            "glance",
            "deep-and-handcrafted",
            whom + " (" + protocol.name() + ")" + chance,
            false,
            () -> Charts.glance(statistics.atAGlance())));
    if (paired) {
      all.add(
          new Figure(
              "overview",
              "by-feature",
              "Each feature's maps beside its values, under "
                  + protocol.name()
                  + chance
                  + " A star marks a pair that is shown to differ.",
              true,
              () -> TwinCharts.byFeature(statistics)));
    }
    all.add(
        new Figure(
            paired ? "everyPipeline" : "overview",
            "intervals",
            "Every pipeline under " + protocol.name() + chance,
            true,
            () -> Charts.intervals(statistics.besideHeadline())));
    if (!statistics.curve().isEmpty()) {
      all.add(
          new Figure(
              "overview",
              "learning-curve",
              "The same test folds of "
                  + statistics.curve().get(0).result().protocol().name()
                  + ", with fewer training subjects. The last point is the study's own.",
              true,
              () -> TwinCharts.learningCurve(statistics.curve())));
    }
    return all;
  }

  private static List<Figure> scores(ReportContent content) {
    Statistics statistics = content.statistics();
    Statistics.Scores lead = statistics.scores().get(0);
    List<String> classes = content.classes();
    String repeat = " under " + lead.evaluation().protocol().name() + ", first repeat.";
    String evaluation = lead.evaluation().title() + repeat;
    boolean trials = lead.evaluation().unit() == Level.TRIAL;
    List<Figure> all = new ArrayList<>();
    String caption =
        (trials
                ? "ROC curves over trials, subjects pooled,"
                : "ROC curves over subjects"
                    + (lead.evaluation().protocol().byBatch() ? ", batches pooled," : ""))
            + (classes.size() == 2 ? repeat : " of each class against the rest: " + evaluation);
    all.add(
        new Figure(
            "scores", "roc", caption, false, () -> Charts.roc(statistics.scores(), classes)));
    all.add(
        new Figure(
            "scores",
            "confusion",
            (trials ? "Trials" : "Subjects") + " by true and predicted class: " + evaluation,
            false,
            () -> Charts.confusion(lead.subjects(), classes)));
    all.add(
        new Figure(
            "scores",
            "subjects",
            "Each subject's score: " + evaluation,
            true,
            () ->
                trials
                    ? Charts.subjectScores(Predictions.bySubject(lead.subjects()), classes.size())
                    : Charts.subjects(lead.subjects(), classes)));
    return all;
  }

  private static void addDifferences(Views views, List<String> classes, List<Figure> all) {
    Differences differences = views.differences();
    Optional<Head> head = Head.of(differences.channels(), views.places());
    for (int f = 0;
        head.isPresent() && f < Math.min(DRAWN_FEATURES, differences.features().size());
        f++) {
      Differences.Feature feature = differences.features().get(f);
      List<String> marked = differences.marked(feature);
      String caption =
          feature.name()
              + (feature.contrasts().isEmpty()
                  ? ""
                  : marked.isEmpty()
                      ? ": no electrode is marked."
                      : ": marked at " + Text.some(marked) + ".");
      all.add(
          new Figure(
              f < SHOWN_FEATURES ? "strongest" : "weaker",
              "scalp-" + feature.name(),
              caption,
              false,
              () -> MapFigures.contrast(head.get(), differences, feature, classes)));
    }
  }

  private static void addImportance(Views views, List<Figure> all) {
    Groups.sorted(views.importance(), each -> each.kind() + "s of " + each.pipeline())
        .forEach(
            (title, entries) -> {
              boolean electrodes = entries.get(0).kind().equals(Importance.ELECTRODE);
              String caption = "The " + title + "." + (electrodes ? leaders(entries) : "");
              all.add(
                  new Figure(
                      "importance",
                      "importance-" + title.replace(' ', '-'),
                      caption,
                      false,
                      () ->
                          electrodes
                              ? MapFigures.importance(entries, views.places())
                              : Charts.importance(entries)));
            });
  }

  /**
   * The electrodes that matter most and, where they come from a sample of maps, how rough that is.
   */
  private static String leaders(List<Importance.Entry> entries) {
    List<String> names =
        entries.stream()
            .filter(each -> each.importance() > 0 && !(each.importance() < 2 * each.error()))
            .limit(3)
            .map(Importance.Entry::name)
            .toList();
    double error =
        Quantiles.of(
            entries.stream()
                .mapToDouble(Importance.Entry::error)
                .filter(Double::isFinite)
                .toArray(),
            0.5);
    if (Double.isNaN(error)) {
      return names.isEmpty() ? "" : " The most important are " + String.join(", ", names) + ".";
    }
    return Text.format(" The sampling error is typically %.2g. ", error)
        + (names.isEmpty()
            ? "No importance is twice its error, so the pattern may be noise."
            : "Of those that reach twice their error, the most important are "
                + String.join(", ", names)
                + ".");
  }

  private static void addInputs(Views views, List<String> classes, List<Figure> all) {
    if (!views.samples().isEmpty()) {
      all.add(
          new Figure(
              "samples",
              "sample-maps",
              "One segment of each class, drawn as the network takes it.",
              true,
              () -> MapFigures.samples(views.samples(), classes)));
    }
    for (Views.Projection projection : views.projections()) {
      List<Views.Point> points = projection.points();
      List<String> subjects = points.stream().map(Views.Point::subject).distinct().toList();
      all.add(
          new Figure(
              "projection",
              "projection-by-class",
              "Segments of " + projection.pipeline() + " by class.",
              false,
              () -> Charts.projection(points, classes, point -> classes.get(point.label()), true)));
      all.add(
          new Figure(
              "projection",
              "projection-by-subject",
              "The same by subject. Colours and shapes repeat.",
              false,
              () -> Charts.projection(points, subjects, Views.Point::subject, false)));
    }
  }
}
