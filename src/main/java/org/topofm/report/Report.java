package org.topofm.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import java.awt.image.BufferedImage;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.fit.Importance;
import org.topofm.network.train.FineTuner;
import org.topofm.topomap.Images;

/**
 * Writes {@code report.html}, one file with its figures inside, and each figure as a PNG beside it.
 */
public final class Report {
  /** A figure that is yet to be drawn, and the page's section that shows it. */
  private record Figure(
      String section, String name, String caption, boolean wide, Supplier<BufferedImage> draw) {}

  private Report() {}

  public static void write(Path folder, ReportContent content, Listener listener) {
    Map<String, List<Map<String, Object>>> figures = new HashMap<>();
    for (Figure figure : canDraw(listener) ? figures(content) : List.<Figure>of()) {
      byte[] png = Images.png(figure.draw().get());
      AtomicFile.write(
          folder.resolve("figures").resolve(Text.fileName(figure.name()) + ".png"),
          out -> out.write(png));
      figures
          .computeIfAbsent(figure.section(), section -> new ArrayList<>())
          .add(
              Map.of(
                  "caption",
                  figure.caption(),
                  "wide",
                  figure.wide(),
                  "png",
                  Base64.getEncoder().encodeToString(png)));
    }
    Map<String, Object> page = new HashMap<>(ReportTables.of(content));
    page.putAll(figures);
    page.putAll(Map.of("heading", content.heading(), "notes", content.notes()));
    page.put("verdict", Verdict.of(content));
    String html =
        Mustache.compiler()
            .emptyStringIsFalse(true)
            .withLoader(name -> new StringReader(Text.resource("report/" + name + ".html")))
            .compile(Text.resource("report/page.html"))
            .execute(page);
    AtomicFile.write(folder.resolve("report.html"), out -> out.write(html.getBytes(UTF_8)));
  }

  public static void writeLearningCurve(
      Path file, List<FineTuner.Epoch> history, Listener listener) {
    if (canDraw(listener)) {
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

  /** A bare server may have no fonts, and that must not cost a study its tables. */
  private static boolean canDraw(Listener listener) {
    try {
      Plots.canvas(8, 8, 1, graphics -> graphics.drawString("x", 0, 8));
      return true;
    } catch (RuntimeException | InternalError | LinkageError e) {
      listener.warn(
          "Java finds no fonts here, so there are no figures. Install fontconfig and a font;"
              + " 'topofm report DIR' then draws a study's.");
      return false;
    }
  }
}
