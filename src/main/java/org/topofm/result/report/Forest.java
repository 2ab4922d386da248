package org.topofm.result.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.topofm.map.figure.Drawing;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Estimate;
import org.topofm.result.analysis.AcrossCohorts;

/** A forest plot: one comparison's difference in AUC in each cohort, and across them. */
final class Forest {
  private Forest() {}

  static Drawing of(AcrossCohorts.Pooled pooled) {
    Map<String, Comparison> rows = new LinkedHashMap<>(pooled.byCohort());
    pooled
        .mean()
        .ifPresent(mean -> rows.put("Across cohorts (" + BenchmarkReport.ACROSS + ")", mean));
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    Stream.of("cohorts", "across").map(YIntervalSeries::new).forEach(data::addSeries);
    List<String> names = new ArrayList<>();
    List<String> figures = new ArrayList<>();
    double reach = 0.02;
    for (Map.Entry<String, Comparison> row : rows.entrySet()) {
      Estimate gap = row.getValue().difference();
      data.getSeries(names.size() < pooled.byCohort().size() ? 0 : 1)
          .add(names.size(), gap.value(), gap.low(), gap.high());
      names.add(row.getKey() + ", n = " + row.getValue().subjects());
      figures.add(gap.signed());
      reach = Math.max(reach, 1.05 * Math.max(-gap.low(), gap.high()));
    }
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    renderer.setSeriesShape(1, ShapeUtils.createDiamond(7));
    Comparison any = pooled.any();
    NumberAxis gap = Plots.axis("Difference in AUC (right: " + any.first().pipeline() + " ahead)");
    gap.setRange(-reach, reach);
    XYPlot plot = new XYPlot(data, Plots.names("", names, true), gap, renderer);
    SymbolAxis numbers = Plots.names("", figures, true);
    numbers.setTickLabelFont(Drawing.font(11));
    plot.setDomainAxis(1, numbers);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.addRangeMarker(Plots.line(0));
    return Plots.draw(plot, false, 880, 70 + 26 * rows.size());
  }
}
