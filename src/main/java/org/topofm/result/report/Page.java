package org.topofm.result.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Digest;
import org.topofm.map.figure.Drawing;
import org.topofm.table.extract.Workspace;

/**
 * Fills a template of {@code resources/report}: one HTML file with its figures and its script
 * inside.
 */
final class Page {
  /** A page takes the SVG of a figure whose PNG is larger than this, if that is smaller. */
  private static final int LARGE_PNG = 100_000;

  private Page() {}

  /**
   * Draws the figures, and returns them by section for a template. With a folder, each is also
   * written there as PNG and SVG.
   */
  static Map<String, List<Map<String, Object>>> figures(
      @Nullable Path folder, List<Figure> figures, Workspace workspace) {
    Map<String, List<Map<String, Object>>> sections = new HashMap<>();
    if (canDraw(workspace)) {
      List<Map<String, Object>> drawn =
          workspace.workers().map(figures.size(), f -> draw(folder, figures.get(f)));
      for (int f = 0; f < drawn.size(); f++) {
        sections
            .computeIfAbsent(figures.get(f).section(), section -> new ArrayList<>())
            .add(drawn.get(f));
      }
    }
    return sections;
  }

  private static Map<String, Object> draw(@Nullable Path folder, Figure figure) {
    Drawing drawing = figure.draw().get();
    byte[] png = drawing.png();
    byte[] svg = folder != null || png.length > LARGE_PNG ? drawing.svg() : new byte[0];
    if (folder != null) {
      AtomicFile.write(
          folder.resolve(Text.fileName(figure.name()) + ".png"), out -> out.write(png));
      AtomicFile.write(
          folder.resolve(Text.fileName(figure.name()) + ".svg"), out -> out.write(svg));
    }
    boolean vector = png.length > LARGE_PNG && svg.length < png.length;
    String source =
        "data:image/"
            + (vector ? "svg+xml" : "png")
            + ";base64,"
            + Base64.getEncoder().encodeToString(vector ? svg : png);
    return Map.of(
        "caption",
        figure.caption(),
        "wide",
        figure.wide(),
        "source",
        source,
        "width",
        drawing.width() * 8 / 7);
  }

  static void write(Path file, String template, Map<String, Object> values) {
    // A browser turns each line's end into a line feed before it checks the script's hash.
    String script = Text.resource("report/sort.js").replace("\r", "");
    Map<String, Object> all = new HashMap<>(values);
    all.put("script", script);
    all.put(
        "scriptHash",
        Base64.getEncoder()
            .encodeToString(HexFormat.of().parseHex(Digest.of(script.getBytes(UTF_8)))));
    String html =
        Mustache.compiler()
            .emptyStringIsFalse(true)
            .withLoader(name -> new StringReader(Text.resource("report/" + name + ".html")))
            .compile(Text.resource("report/" + template + ".html"))
            .execute(all);
    AtomicFile.write(file, out -> out.write(html.getBytes(UTF_8)));
  }

  /** A lack of fonts must not cost a study its tables. */
  static boolean canDraw(Listener listener) {
    boolean possible = Drawing.possible();
    if (!possible) {
      listener.warn(
          "Java finds no fonts here, so there are no figures. Install fontconfig and a font;"
              + " 'topofm report DIR' then draws a study's.");
    }
    return possible;
  }
}
