package org.topofm.result.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.topofm.core.Groups;
import org.topofm.map.figure.Drawing;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.Statistics;
import org.topofm.result.fit.TrainingSizes;

/** The charts that set a deep pipeline beside its handcrafted twin. */
final class TwinCharts {
  private static final int PANELS_ACROSS = 2;
  private static final int ROW = 26;

  /** How far a pair's two points lie to either side of their row. */
  private static final double APART = 0.17;

  private TwinCharts() {}

  /** Each feature's deep and handcrafted AUC as a pair, with a panel for each classifier. */
  static Drawing byFeature(Statistics statistics) {
    List<Comparison> twins = statistics.twins();
    List<Result> all =
        twins.stream()
            .flatMap(pair -> Stream.of(pair.first(), pair.second()))
            .map(statistics::result)
            .toList();
    List<List<Comparison>> panels =
        List.copyOf(Groups.inOrder(twins, TwinCharts::classifier).values());
    int across = Math.min(PANELS_ACROSS, panels.size());
    int width = 2 * Charts.SIDE / across;
    int height = 90 + ROW * panels.stream().mapToInt(List::size).max().orElseThrow();
    return new Drawing(
        across * width,
        (panels.size() + across - 1) / across * height,
        graphics -> {
          for (int p = 0; p < panels.size(); p++) {
            Graphics2D own = (Graphics2D) graphics.create();
            own.translate(p % across * width, p / across * height);
            Plots.draw(panel(statistics, panels.get(p), all), true, width, height)
                .painter()
                .accept(own);
            own.dispose();
          }
        });
  }

  private static XYPlot panel(Statistics statistics, List<Comparison> pairs, List<Result> all) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    Stream.of("handcrafted", "deep").map(YIntervalSeries::new).forEach(data::addSeries);
    for (int row = 0; row < pairs.size(); row++) {
      add(data.getSeries(0), row + APART, statistics.result(pairs.get(row).second()));
      add(data.getSeries(1), row - APART, statistics.result(pairs.get(row).first()));
    }
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    SymbolAxis names = Plots.names("", pairs.stream().map(TwinCharts::feature).toList(), true);
    names.setGridBandsVisible(true);
    NumberAxis auc = Charts.aucAxis(all);
    auc.setLabel(classifier(pairs.get(0)) + ": " + auc.getLabel());
    XYPlot plot = new XYPlot(data, names, auc, renderer);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.setDomainGridlinesVisible(false);
    plot.addRangeMarker(Plots.line(0.5));
    return plot;
  }

  private static String classifier(Comparison pair) {
    return Stream.of(pair.first(), pair.second())
        .map(Evaluation::classifier)
        .distinct()
        .collect(Collectors.joining(" and "));
  }

  /** What the two have in common, with a star if they are shown to differ. */
  private static String feature(Comparison pair) {
    String deep = StringUtils.removeStart(pair.first().pipeline(), "deep-");
    String handcrafted = StringUtils.removeStart(pair.second().pipeline(), "handcrafted-");
    return (pair.shown() == 0 ? "" : "* ")
        + (deep.equals(handcrafted) ? deep : deep + " against " + handcrafted);
  }

  /** The AUC over the number of training subjects, with a line for each pipeline. */
  static Drawing learningCurve(List<TrainingSizes.Point> points) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    DeviationRenderer renderer = new DeviationRenderer(true, true);
    XYLineAndShapeRenderer usual = Plots.dots(2, 6);
    renderer.setAlpha(0.15f);
    Groups.inOrder(points, point -> point.result().evaluation())
        .forEach(
            (evaluation, own) -> {
              YIntervalSeries series = new YIntervalSeries(evaluation.title());
              own.forEach(point -> add(series, point.subjects(), point.result()));
              int number = data.getSeriesCount();
              // A deep pipeline has its usual look, wherever it stands.
              int look = points.get(0).result().evaluation().deep() ? 1 - number : number;
              Color colour = Plots.colour(look);
              renderer.setSeriesShape(number, usual.getSeriesShape(1 - look));
              renderer.setSeriesPaint(number, colour);
              renderer.setSeriesFillPaint(number, colour);
              renderer.setSeriesStroke(number, new BasicStroke(1.6f));
              data.addSeries(series);
            });
    XYPlot plot =
        new XYPlot(
            data,
            Plots.axis("Training subjects"),
            Charts.aucAxis(points.stream().map(TrainingSizes.Point::result).toList()),
            renderer);
    plot.getDomainAxis().setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    plot.addRangeMarker(Plots.line(0.5));
    return Plots.draw(plot, true, 2 * Charts.SIDE, 340);
  }

  private static void add(YIntervalSeries series, double place, Result result) {
    series.add(place, result.auc().value(), result.auc().low(), result.auc().high());
  }
}
