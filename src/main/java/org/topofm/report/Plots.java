package org.topofm.report;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleInsets;

/** The look that all charts share. */
final class Plots {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<Color> COLOURS =
      Stream.of(0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000)
          .map(Color::new)
          .toList();

  static final Color FAINT = new Color(0xBBBBBB);

  /** Figures have twice the pixels of their place on the page, so they print sharply. */
  private static final int SHARPNESS = 2;

  private Plots() {}

  static Color colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  static NumberAxis axis(String label) {
    NumberAxis axis = new NumberAxis(label);
    axis.setAutoRangeIncludesZero(false);
    axis.setStandardTickUnits(NumberAxis.createStandardTickUnits(Locale.ROOT));
    return axis;
  }

  /** An axis with a name at each whole number, the first on top. */
  static SymbolAxis names(String label, List<String> names, boolean downwards) {
    SymbolAxis axis = new SymbolAxis(label, names.toArray(String[]::new));
    axis.setGridBandsVisible(false);
    axis.setInverted(downwards);
    axis.setRange(-0.5, names.size() - 0.5);
    return axis;
  }

  /** Dots of one size, with a colour and a shape for each series. */
  static XYLineAndShapeRenderer dots(int series, double size) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, true);
    for (int s = 0; s < series; s++) {
      renderer.setSeriesShape(
          s,
          s % 2 == 0
              ? new Ellipse2D.Double(-size / 2, -size / 2, size, size)
              : new Rectangle2D.Double(-size / 2, -size / 2, size * 0.9, size * 0.9));
    }
    return renderer;
  }

  static BufferedImage draw(XYPlot plot, boolean legend, int width, int height) {
    for (int s = 0; s < plot.getDataset().getSeriesCount(); s++) {
      plot.getRenderer().setSeriesPaint(s, colour(s));
    }
    for (ValueAxis axis : List.of(plot.getDomainAxis(), plot.getRangeAxis())) {
      axis.setLabelFont(font(12));
      axis.setTickLabelFont(font(11));
    }
    plot.setOutlineVisible(false);
    JFreeChart chart = new JFreeChart(null, null, plot, legend);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(4, 0, 0, 10));
    return canvas(
        width, height, SHARPNESS, graphics -> chart.draw(graphics, new Rectangle(width, height)));
  }

  /** A white picture of {@code scale} pixels a unit. */
  static BufferedImage canvas(int width, int height, int scale, Consumer<Graphics2D> painter) {
    BufferedImage image =
        new BufferedImage(width * scale, height * scale, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(scale, scale);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    painter.accept(graphics);
    graphics.dispose();
    return image;
  }
}
