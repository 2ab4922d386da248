package org.topofm.report;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.montage.Layout;
import org.topofm.topomap.Colours;
import org.topofm.topomap.GridPicture;
import org.topofm.topomap.Picture;

/** Maps with electrode names and colour bars. */
final class MapFigures {
  private static final int GAP = 26;
  private static final int PANEL = Picture.SIDE + GAP;
  private static final int TOP = 30;
  private static final int SAMPLES = 6;

  private MapFigures() {}

  /**
   * Each class's mean on one scale, and the positive class less the mean of the others on a scale
   * around zero.
   */
  static BufferedImage means(Views.FeatureMaps maps, List<String> classes) {
    int k = classes.size();
    double[][] difference =
        cells(
            (row, column) ->
                maps.means().get(k - 1)[row][column]
                    - maps.means().subList(0, k - 1).stream()
                        .mapToDouble(grid -> grid[row][column])
                        .average()
                        .orElseThrow());
    DoubleSummaryStatistics range =
        maps.means().stream()
            .flatMap(Arrays::stream)
            .flatMapToDouble(Arrays::stream)
            .summaryStatistics();
    double reach =
        Math.max(
            1e-9,
            Arrays.stream(difference)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElseThrow());
    return Plots.canvas(
        (k + 1) * PANEL + GAP,
        Picture.SIDE + TOP + 48,
        1,
        graphics -> {
          for (int c = 0; c < k; c++) {
            panel(
                graphics,
                GAP + c * PANEL,
                classes.get(c),
                maps.means().get(c),
                range.getMin(),
                Math.max(range.getMax(), range.getMin() + 1e-9),
                maps.cells());
          }
          panel(
              graphics,
              GAP + k * PANEL,
              classes.get(k - 1) + " less " + (k == 2 ? classes.get(0) : "the rest"),
              difference,
              -reach,
              reach,
              maps.cells());
        });
  }

  /**
   * Single segments as the network sees them: a row a class, and a column for each of a few
   * features.
   */
  static BufferedImage samples(List<Views.FeatureMaps> all, List<String> classes) {
    int count = Math.min(SAMPLES, all.size());
    int side = 132;
    return Plots.canvas(
        count * (side + 10) + 24,
        classes.size() * (side + 10) + 22,
        2,
        graphics -> {
          graphics.setColor(Color.BLACK);
          graphics.setFont(Plots.font(11));
          for (int f = 0; f < count; f++) {
            Views.FeatureMaps maps = all.get(f * all.size() / count);
            centred(graphics, maps.feature(), 24 + f * (side + 10) + side / 2, 14);
            for (int c = 0; c < classes.size(); c++) {
              graphics.drawImage(
                  new GridPicture(maps.samples().get(c), Picture.SIDE, Colours.JET)
                      .image(Picture.SIDE),
                  24 + f * (side + 10),
                  22 + c * (side + 10),
                  side,
                  side,
                  null);
            }
          }
          graphics.rotate(-Math.PI / 2);
          for (int c = 0; c < classes.size(); c++) {
            centred(graphics, classes.get(c), -(22 + c * (side + 10) + side / 2), 15);
          }
        });
  }

  private static void panel(
      Graphics2D graphics,
      int left,
      String title,
      double[][] grid,
      double low,
      double high,
      Map<String, Integer> electrodes) {
    graphics.drawImage(
        new GridPicture(
                cells((row, column) -> (grid[row][column] - low) / (high - low)),
                Picture.SIDE,
                Colours.JET)
            .image(Picture.SIDE),
        left,
        TOP,
        null);
    graphics.setFont(Plots.font(10));
    electrodes.forEach(
        (name, cell) -> {
          int x = left + cell % Layout.SIDE * (Picture.SIDE - 1) / (Layout.SIDE - 1);
          int y = TOP + cell / Layout.SIDE * (Picture.SIDE - 1) / (Layout.SIDE - 1);
          int width = graphics.getFontMetrics().stringWidth(name) + 2;
          graphics.setColor(Color.WHITE);
          graphics.fillRect(x - width / 2, y - 5, width, 11);
          graphics.setColor(Color.BLACK);
          centred(graphics, name, x, y + 4);
        });
    int bar = TOP + Picture.SIDE + 12;
    for (int x = 0; x < Picture.SIDE; x++) {
      graphics.setColor(new Color(Colours.JET.of(x / (Picture.SIDE - 1.0))));
      graphics.fillRect(left + x, bar, 1, 10);
    }
    graphics.setColor(Color.BLACK);
    graphics.setFont(Plots.font(12));
    for (int tick = 0; tick <= 2; tick++) {
      centred(
          graphics,
          Text.format("%.2f", low + tick * (high - low) / 2),
          left + 12 + tick * (Picture.SIDE - 24) / 2,
          bar + 25);
    }
    graphics.setFont(Plots.font(14));
    centred(graphics, title, left + Picture.SIDE / 2, 17);
  }

  private static double[][] cells(ToDoubleBiFunction<Integer, Integer> value) {
    return IntStream.range(0, Layout.SIDE)
        .mapToObj(
            row ->
                IntStream.range(0, Layout.SIDE)
                    .mapToDouble(column -> value.applyAsDouble(row, column))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static void centred(Graphics2D graphics, String text, int x, int y) {
    graphics.drawString(text, x - graphics.getFontMetrics().stringWidth(text) / 2, y);
  }
}
