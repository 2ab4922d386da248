package org.topofm.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.io.AtomicFile;
import org.topofm.fit.Importance;
import org.topofm.network.train.FineTuner;
import org.topofm.topomap.Images;

/**
 * Writes {@code report.html}, one file with its figures inside, and each figure as a PNG beside it.
 */
public final class Report {

  private Report() {}

  public static void write(Path folder, ReportContent content, Listener listener) {
    Map<String, Object> page = new HashMap<>(ReportTables.of(content));
    page.putAll(Page.figures(folder.resolve("figures"), figures(content), listener));
    page.putAll(Map.of("heading", content.heading(), "notes", content.notes()));
    page.put("verdict", Verdict.of(content));
    Page.write(folder.resolve("report.html"), "page", page);
  }

  public static void writeLearningCurve(
      Path file, List<FineTuner.Epoch> history, Listener listener) {
    if (Page.canDraw(listener)) {
      AtomicFile.write(file, out -> out.write(Images.png(Charts.learningCurve(history))));
    }
  }

  private static List<Figure> figures(ReportContent content) {
    Statistics statistics = content.statistics();
    Statistics.Scores lead = statistics.scores().get(0);
    List<String> classes = content.classes();
    String protocol = lead.trial().protocol();
    String repeat = " under " + protocol + ", first repeat.";
    String trial = lead.trial().title() + repeat;
    List<Figure> all = new ArrayList<>();
    String caption = "Every pipeline under " + protocol + ". The grey line is chance.";
    all.add(
        new Figure(
            "overview",
            "intervals",
            caption,
            true,
            () -> Charts.intervals(statistics.besideHeadline())));
    caption =
        "ROC curves over subjects" + (lead.trial().byBatch() ? ", batches pooled," : "") + repeat;
    all.add(
        new Figure(
            "scores",
            "roc",
            caption,
            false,
            () -> Charts.roc(statistics.scores(), classes.size() - 1)));
    caption = "Subjects by true and predicted class: " + trial;
    all.add(
        new Figure(
            "scores",
            "confusion",
            caption,
            false,
            () -> Charts.confusion(lead.subjects(), classes)));
    caption = "Each subject's score: " + trial;
    all.add(
        new Figure(
            "scores", "subjects", caption, true, () -> Charts.subjects(lead.subjects(), classes)));
    addViews(content.views(), classes, all);
    return all;
  }

  private static void addViews(Views views, List<String> classes, List<Figure> all) {
    if (!views.maps().isEmpty()) {
      String caption = "One segment of each class, drawn as the network takes it.";
      all.add(
          new Figure(
              "samples",
              "sample-maps",
              caption,
              true,
              () -> MapFigures.samples(views.maps(), classes)));
    }
    for (Views.FeatureMaps maps : views.maps()) {
      String name = maps.feature();
      all.add(
          new Figure("means", "map-" + name, name, false, () -> MapFigures.means(maps, classes)));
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
    for (Map.Entry<String, List<Importance.Fall>> falls :
        Groups.sorted(views.importance(), each -> each.kind() + "s of " + each.pipeline())
            .entrySet()) {
      String name = "importance-" + falls.getKey().replace(' ', '-');
      String caption = "The " + falls.getKey() + ".";
      all.add(
          new Figure(
              "importance", name, caption, false, () -> Charts.importance(falls.getValue())));
    }
  }
}
