package org.topofm.result.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleInsets;
import org.topofm.map.figure.Drawing;

/** The look that all charts share. */
final class Plots {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<Color> COLOURS =
      Stream.of(0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000)
          .map(Color::new)
          .toList();

  static final Color FAINT = new Color(0xBBBBBB);

  private static final int LONGEST_NAME = 48;

  private Plots() {}

  static Color colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  static NumberAxis axis(String label) {
    NumberAxis axis = new NumberAxis(label);
    axis.setAutoRangeIncludesZero(false);
    axis.setStandardTickUnits(NumberAxis.createStandardTickUnits(Locale.ROOT));
    return axis;
  }

  /** A grey line at a value such as chance. */
  static ValueMarker line(double value) {
    return new ValueMarker(value, Color.GRAY, new BasicStroke(1));
  }

  /** An axis with a name at each whole number, the first on top. */
  static SymbolAxis names(String label, List<String> names, boolean downwards) {
    SymbolAxis axis =
        new SymbolAxis(
            label,
            names.stream()
                .map(name -> Drawing.shortened(name, LONGEST_NAME))
                .toArray(String[]::new));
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

  /** The plot in the shared fonts, and in the shared colours where it has none of its own. */
  static Drawing draw(XYPlot plot, boolean legend, int width, int height) {
    for (int s = 0; s < plot.getDataset().getSeriesCount(); s++) {
      if (plot.getRenderer().getSeriesPaint(s) == null) {
        plot.getRenderer().setSeriesPaint(s, colour(s));
      }
    }
    for (ValueAxis axis : List.of(plot.getDomainAxis(), plot.getRangeAxis())) {
      axis.setLabelFont(Drawing.font(12));
      axis.setTickLabelFont(Drawing.font(11));
    }
    plot.setOutlineVisible(false);
    JFreeChart chart = new JFreeChart(null, null, plot, legend);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(4, 0, 0, 10));
    return new Drawing(
        width, height, graphics -> chart.draw(graphics, new Rectangle(width, height)));
  }
}
