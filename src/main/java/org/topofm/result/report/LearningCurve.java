package org.topofm.result.report;

import java.awt.Color;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.topofm.core.Listener;
import org.topofm.core.io.AtomicFile;
import org.topofm.map.figure.Drawing;
import org.topofm.network.train.FineTuner;

/** The loss of each epoch, and beside it the validation subjects' balanced accuracy. */
public final class LearningCurve {
  private static final int HEIGHT = 300;

  private LearningCurve() {}

  public static void write(
      Path file, List<FineTuner.Epoch> history, int classes, Listener listener) {
    if (Page.canDraw(listener)) {
      AtomicFile.write(file, out -> out.write(draw(history, classes).png()));
    }
  }

  private static Drawing draw(List<FineTuner.Epoch> history, int classes) {
    XYPlot loss =
        plot(
            history,
            "Cross-entropy",
            List.of(
                series("validation subjects", history, FineTuner.Epoch::validationLoss),
                series("training subjects", history, FineTuner.Epoch::trainLoss)));
    XYPlot right =
        plot(
            history,
            "Balanced accuracy over pictures",
            List.of(
                series(
                    "validation subjects", history, FineTuner.Epoch::validationBalancedAccuracy)));
    right.getRangeAxis().setRange(0, 1.02);
    right.addRangeMarker(
        marker(1.0 / classes, "chance", RectangleAnchor.BOTTOM_LEFT, TextAnchor.TOP_LEFT));
    return new Drawing(
        2 * Charts.SIDE,
        HEIGHT,
        graphics -> {
          for (XYPlot plot : List.of(loss, right)) {
            Plots.draw(plot, true, Charts.SIDE, HEIGHT).painter().accept(graphics);
            graphics.translate(Charts.SIDE, 0);
          }
        });
  }

  private static XYSeries series(
      String name, List<FineTuner.Epoch> history, ToDoubleFunction<FineTuner.Epoch> value) {
    XYSeries series = new XYSeries(name);
    history.forEach(epoch -> series.add(epoch.epoch(), value.applyAsDouble(epoch)));
    return series;
  }

  private static XYPlot plot(List<FineTuner.Epoch> history, String quantity, List<XYSeries> all) {
    XYSeriesCollection data = new XYSeriesCollection();
    all.forEach(data::addSeries);
    XYLineAndShapeRenderer renderer = Plots.dots(all.size(), 6);
    renderer.setDefaultLinesVisible(true);
    XYPlot plot = new XYPlot(data, Plots.axis("Epoch"), Plots.axis(quantity), renderer);
    plot.getDomainAxis().setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    plot.getDomainAxis().setRange(0.5, history.size() + 0.5 + 0.1 * history.size());
    plot.addDomainMarker(
        marker(
            FineTuner.best(history).epoch(),
            "kept",
            RectangleAnchor.TOP_RIGHT,
            TextAnchor.TOP_LEFT));
    return plot;
  }

  private static ValueMarker marker(
      double value, String label, RectangleAnchor place, TextAnchor anchor) {
    ValueMarker marker = Plots.line(value);
    marker.setLabel(label);
    marker.setLabelFont(Drawing.font(11));
    marker.setLabelBackgroundColor(Color.WHITE);
    marker.setLabelAnchor(place);
    marker.setLabelTextAnchor(anchor);
    return marker;
  }
}
