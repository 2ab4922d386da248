package org.topofm.result.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Quantiles;
import org.topofm.feature.profile.Survey;
import org.topofm.feature.signal.ChannelFault;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.map.figure.Drawing;
import org.topofm.model.evaluate.Estimate;
import org.topofm.result.analysis.SignalQuality;

/** The pictures of a cohort's signal: its spectra, its faults, and raw traces. */
final class QualityFigures {
  private static final int WIDTH = 880;
  private static final int LEFT = 76;
  private static final int TOP = 46;
  private static final int MOST_NAMED = 12;
  private static final int MOST_TRACES = 32;
  private static final int MOST_POINTS = 800;
  private static final double SECONDS = 5;

  private QualityFigures() {}

  static Drawing spectra(SignalQuality quality) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    DeviationRenderer renderer = new DeviationRenderer(true, false);
    renderer.setAlpha(0.25f);
    for (SignalQuality.Spectrum spectrum : quality.spectra()) {
      YIntervalSeries series =
          new YIntervalSeries(spectrum.label() + " (n = " + spectrum.subjects() + ")");
      for (int k = 1; k < spectrum.decibels().size(); k++) {
        Estimate level = spectrum.decibels().get(k);
        series.add(k * Survey.BIN_HERTZ, level.value(), level.low(), level.high());
      }
      renderer.setSeriesFillPaint(data.getSeriesCount(), Plots.colour(data.getSeriesCount()));
      renderer.setSeriesStroke(data.getSeriesCount(), new BasicStroke(1.6f));
      data.addSeries(series);
    }
    NumberAxis hertz = Plots.axis("Frequency (Hz)");
    hertz.setLowerMargin(0.008);
    hertz.setUpperMargin(0.008);
    return Plots.draw(
        new XYPlot(
            data, hertz, Plots.axis("Power (dB re 1 " + quality.unit() + "\u00b2/Hz)"), renderer),
        true,
        WIDTH,
        340);
  }

  /**
   * A column a recording and a row an electrode, and under them the segments that were left out.
   */
  static Drawing faults(SignalQuality quality) {
    int rows = quality.channels().size() + 1;
    double high = Math.max(3, Math.min(14, 560.0 / rows));
    double wide = Math.min(36, (WIDTH - LEFT - 12.0) / quality.recordings().size());
    return new Drawing(
        WIDTH,
        (int) (TOP + rows * high) + 96,
        graphics -> {
          paintKey(graphics);
          graphics.setColor(new Color(0xF2F2F2));
          graphics.fill(
              new Rectangle2D.Double(LEFT, TOP, wide * quality.recordings().size(), rows * high));
          for (int r = 0; r < quality.recordings().size(); r++) {
            SignalQuality.Row row = quality.recordings().get(r);
            for (int c = 0; c < rows; c++) {
              double share = c < rows - 1 ? row.cells().get(c).share() : row.leftOut();
              if (share > 0) {
                graphics.setColor(
                    shade(
                        c < rows - 1 ? row.cells().get(c).state() : SignalQuality.State.REJECTED,
                        share));
                graphics.fill(
                    new Rectangle2D.Double(
                        LEFT + r * wide, TOP + c * high, Math.max(1, wide), high));
              }
            }
          }
          graphics.setColor(Color.BLACK);
          graphics.setFont(Drawing.font(10));
          for (int c = rows - 1; c >= 0; c -= (int) Math.ceil(10 / high)) {
            Drawing.text(
                graphics,
                c < rows - 1 ? Drawing.shortened(quality.channels().get(c), 11) : "left out",
                LEFT - 5,
                TOP + (c + 0.5) * high + 3.5,
                1);
          }
          if (quality.worst().isEmpty()) {
            graphics.setFont(Drawing.font(12));
            Drawing.text(graphics, "No fault was found.", LEFT + 10, TOP + 18, 0);
          }
          paintClasses(graphics, quality, wide, rows * high);
          paintNames(graphics, quality, wide, TOP + rows * high + 4);
        });
  }

  private static void paintKey(Graphics2D graphics) {
    graphics.setFont(Drawing.font(11));
    int x = LEFT;
    for (SignalQuality.State state : EnumSet.complementOf(EnumSet.of(SignalQuality.State.GOOD))) {
      graphics.setColor(shade(state, 1));
      graphics.fillRect(x, 6, 12, 12);
      graphics.setColor(Color.BLACK);
      Drawing.text(graphics, state.key(), x + 16, 16, 0);
      x += 90;
    }
    Drawing.text(graphics, "Paler: in less of the recording", x + 10, 16, 0);
  }

  private static void paintClasses(
      Graphics2D graphics, SignalQuality quality, double wide, double height) {
    graphics.setFont(Drawing.font(12));
    graphics.setStroke(new BasicStroke(0.7f));
    double x = LEFT;
    for (List<SignalQuality.Row> ofClass :
        Groups.inOrder(quality.recordings(), row -> row.id().label()).values()) {
      double width = ofClass.size() * wide;
      graphics.draw(new Rectangle2D.Double(x, TOP, width, height));
      Drawing.text(
          graphics,
          Drawing.shortened(ofClass.get(0).id().label(), Math.max(5, (int) width / 7)),
          x + width / 2,
          TOP - 6,
          0.5);
      x += width;
    }
  }

  /** Names every recording if there is room, and else the worst. */
  private static void paintNames(
      Graphics2D graphics, SignalQuality quality, double wide, double top) {
    Graphics2D turned = (Graphics2D) graphics.create();
    turned.rotate(-Math.PI / 2);
    turned.setFont(Drawing.font(10));
    List<Double> taken = new ArrayList<>();
    for (SignalQuality.Row row : wide > 10 ? quality.recordings() : quality.worst()) {
      double x = LEFT + (quality.recordings().indexOf(row) + 0.5) * wide;
      if (wide > 10
          || (taken.size() < MOST_NAMED
              && taken.stream().allMatch(other -> Math.abs(other - x) > 10))) {
        Drawing.text(turned, Drawing.shortened(row.id().name(), 14), -top, x + 3.5, 1);
        taken.add(x);
      }
    }
    turned.dispose();
  }

  private static Color shade(SignalQuality.State state, double share) {
    Color full =
        switch (state) {
          case FLAT -> Plots.colour(0);
          case NOISY -> Plots.colour(1);
          case REPAIRED -> Plots.colour(2);
          case CLIPPED -> Plots.colour(4);
          case REJECTED -> Color.BLACK;
          default -> Plots.colour(3);
        };
    return new Color(
        full.getRed(), full.getGreen(), full.getBlue(), (int) (50 + 205 * Math.sqrt(share)));
  }

  /**
   * Raw samples around a second of a recording, less each channel's median. A dense cap shows its
   * worst channels.
   */
  static Drawing traces(
      SignalQuality quality, SignalQuality.Row row, Recording recording, double second) {
    int[] worst = Indices.sorted(row.cells().size(), c -> -row.cells().get(c).share());
    int[] shown =
        Arrays.stream(worst)
            .filter(c -> row.cells().get(c).fault() != ChannelFault.MISSING)
            .limit(MOST_TRACES)
            .sorted()
            .toArray();
    Header header = recording.header();
    int count = (int) Math.max(1, Math.min(header.samples(), SECONDS * header.rate()));
    int from =
        (int) Math.max(0, Math.min(header.samples() - count, (second - 1.5) * header.rate()));
    double[][] x =
        recording
            .samples()
            .read(
                header.indices(Arrays.stream(shown).mapToObj(quality.channels()::get).toList()),
                from,
                count);
    double[] middles =
        Stream.of(x)
            .mapToDouble(
                ofChannel ->
                    Quantiles.of(Arrays.stream(ofChannel).filter(Double::isFinite).toArray(), 0.5))
            .toArray();
    double[] sizes =
        IntStream.range(0, x.length)
            .mapToDouble(
                c ->
                    Quantiles.of(
                        Arrays.stream(x[c])
                            .filter(Double::isFinite)
                            .map(value -> Math.abs(value - middles[c]))
                            .toArray(),
                        0.9))
            .filter(size -> size > 0)
            .toArray();
    double gap =
        sizes.length == 0
            ? 1
            : new BigDecimal(4 * Quantiles.of(sizes, 0.5)).round(new MathContext(1)).doubleValue();
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    renderer.setDrawSeriesLineAsPath(true);
    for (int c = 0; c < x.length; c++) {
      XYSeries series = new XYSeries(c, false);
      for (int t : extremes(x[c])) {
        series.add(
            (from + t) / header.rate(),
            Double.isFinite(x[c][t]) ? Double.valueOf(c - (x[c][t] - middles[c]) / gap) : null);
      }
      data.addSeries(series);
      SignalQuality.Cell cell = row.cells().get(shown[c]);
      renderer.setSeriesPaint(
          c,
          cell.share() > 0 && cell.state() != SignalQuality.State.REJECTED
              ? shade(cell.state(), 1)
              : Color.DARK_GRAY);
      renderer.setSeriesStroke(c, new BasicStroke(0.7f));
    }
    SymbolAxis names =
        Plots.names("", Arrays.stream(shown).mapToObj(quality.channels()::get).toList(), true);
    names.setRange(-1.5, shown.length + 0.5);
    NumberAxis time =
        Plots.axis(
            "Time (s). Traces lie "
                + Text.number(gap)
                + " "
                + quality.unit()
                + " apart, positive up");
    time.setRange(from / header.rate(), (from + count) / header.rate());
    XYPlot plot = new XYPlot(data, time, names, renderer);
    plot.setRangeGridlinesVisible(false);
    return Plots.draw(plot, false, WIDTH, 100 + 20 * shown.length);
  }

  /**
   * The samples to draw: of many, the least and the greatest of each run, so that no spike is lost.
   */
  private static int[] extremes(double[] x) {
    int run = x.length <= 2 * MOST_POINTS ? 1 : x.length / MOST_POINTS;
    return IntStream.range(0, x.length / run)
        .flatMap(
            r ->
                IntStream.of(1, -1)
                    .map(sign -> r * run + Indices.ofLargest(run, t -> sign * x[r * run + t]))
                    .sorted()
                    .distinct())
        .toArray();
  }
}
