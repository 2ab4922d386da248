package org.topofm.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.topomap.Images;

/** Fills a template of {@code resources/report}: one HTML file with its figures inside. */
final class Page {
  private Page() {}

  /** Writes each figure into {@code folder}, and returns them by section for a template. */
  static Map<String, List<Map<String, Object>>> figures(
      Path folder, List<Figure> figures, Listener listener) {
    Map<String, List<Map<String, Object>>> sections = new HashMap<>();
    for (Figure figure : canDraw(listener) ? figures : List.<Figure>of()) {
      byte[] png = Images.png(figure.draw().get());
      AtomicFile.write(
          folder.resolve(Text.fileName(figure.name()) + ".png"), out -> out.write(png));
      sections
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
    return sections;
  }

  static void write(Path file, String template, Map<String, Object> values) {
    String html =
        Mustache.compiler()
            .emptyStringIsFalse(true)
            .withLoader(name -> new StringReader(Text.resource("report/" + name + ".html")))
            .compile(Text.resource("report/" + template + ".html"))
            .execute(values);
    AtomicFile.write(file, out -> out.write(html.getBytes(UTF_8)));
  }

  /** A bare server may have no fonts, and that must not cost a study its tables. */
  static boolean canDraw(Listener listener) {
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
