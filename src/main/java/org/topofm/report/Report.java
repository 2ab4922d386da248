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
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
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

  public static void write(Path folder, ReportContent findings, Listener listener) {
    Map<String, List<Map<String, Object>>> figures = new HashMap<>();
    for (Figure figure : canDraw(listener) ? figures(findings) : List.<Figure>of()) {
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
    Map<String, Object> page = new HashMap<>(ReportTables.of(findings));
    page.putAll(figures);
    page.putAll(Map.of("findings", findings, "verdict", Verdict.of(findings)));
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

  private static List<Figure> figures(ReportContent findings) {
    ReportContent.Scores lead = findings.scores().get(0);
    List<String> classes = findings.classes();
    String repeat = " under " + lead.trial().protocol() + ", first repeat.";
    List<Figure> figures =
        new ArrayList<>(
            List.of(
                new Figure(
                    "overview",
                    "intervals",
                    "Every pipeline under "
                        + lead.trial().protocol()
                        + ". The grey line is chance.",
                    true,
                    () ->
                        Charts.intervals(
                            findings.quoted().stream()
                                .filter(
                                    result ->
                                        result.trial().protocol().equals(lead.trial().protocol()))
                                .toList())),
                new Figure(
                    "scores",
                    "roc",
                    "ROC curves over subjects" + repeat,
                    false,
                    () -> Charts.roc(findings.scores(), classes.size() - 1)),
                new Figure(
                    "scores",
                    "confusion",
                    "Subjects by true and predicted class: " + lead.trial().title() + repeat,
                    false,
                    () -> Charts.confusion(lead.subjects(), classes)),
                new Figure(
                    "scores",
                    "subjects",
                    "Each subject's score: " + lead.trial().title() + repeat,
                    true,
                    () -> Charts.subjects(lead.subjects(), classes))));
    if (!findings.maps().isEmpty()) {
      figures.add(
          new Figure(
              "samples",
              "sample-maps",
              "One segment of each class, drawn as the network takes it.",
              true,
              () -> MapFigures.samples(findings.maps(), classes)));
    }
    findings
        .maps()
        .forEach(
            maps ->
                figures.add(
                    new Figure(
                        "means",
                        "map-" + maps.feature(),
                        maps.feature(),
                        false,
                        () -> MapFigures.means(maps, classes))));
    for (ReportContent.Projection projection : findings.projections()) {
      figures.add(
          new Figure(
              "projection",
              "projection-by-class",
              "Segments of " + projection.pipeline() + " by class.",
              false,
              () ->
                  Charts.projection(
                      projection.points(), classes, point -> classes.get(point.label()), true)));
      figures.add(
          new Figure(
              "projection",
              "projection-by-subject",
              "The same by subject. Colours and shapes repeat.",
              false,
              () ->
                  Charts.projection(
                      projection.points(),
                      projection.points().stream()
                          .map(ReportContent.Point::subject)
                          .distinct()
                          .toList(),
                      ReportContent.Point::subject,
                      false)));
    }
    findings.importance().stream()
        .collect(
            Collectors.groupingBy(
                weight -> weight.kind() + "s of " + weight.pipeline(),
                TreeMap::new,
                Collectors.toList()))
        .forEach(
            (name, weights) ->
                figures.add(
                    new Figure(
                        "importance",
                        "importance-" + name.replace(' ', '-'),
                        "The " + name + ".",
                        false,
                        () -> Charts.importance(weights))));
    return figures;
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
