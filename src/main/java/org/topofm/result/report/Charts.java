package org.topofm.result.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.jfree.chart.annotations.XYLineAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.StandardXYBarPainter;
import org.jfree.chart.renderer.xy.XYBarRenderer;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYZDataset;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.map.figure.Drawing;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Result;
import org.topofm.model.learn.classifier.Model;
import org.topofm.result.analysis.Statistics;
import org.topofm.result.analysis.Views;
import org.topofm.result.fit.Importance;

/** The report's charts. */
final class Charts {
  static final int SIDE = 440;
  static final String IMPORTANCE = "Permutation importance";
  private static final int MOST_BARS = 20;

  private Charts() {}

  /** Every pipeline's AUC with its interval. */
  static Drawing intervals(List<Result> results) {
    return intervals(results, Evaluation::title, 2 * SIDE, 19);
  }

  /** The same for a few, in half the width. */
  static Drawing glance(List<Result> results) {
    boolean oneClassifier =
        results.stream().map(result -> result.evaluation().classifier()).distinct().count() == 1;
    return intervals(
        results,
        evaluation ->
            Drawing.shortened(oneClassifier ? evaluation.pipeline() : evaluation.title(), 28),
        SIDE - 40,
        results.size() > 4 ? 26 : 40);
  }

  private static Drawing intervals(
      List<Result> results, Function<Evaluation, String> name, int width, int rowHeight) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    Function<Result, String> kind =
        result ->
            result.evaluation().picked()
                ? "picked in inner folds"
                : result.evaluation().deep()
                    ? "deep"
                    : result.evaluation().kind() == Evaluation.Kind.HANDCRAFTED
                        ? "handcrafted"
                        : "other";
    XYErrorRenderer renderer = new XYErrorRenderer();
    List<String> kinds = List.of("handcrafted", "deep", "picked in inner folds", "other");
    for (int k :
        Indices.where(
            kinds.size(), each -> results.stream().map(kind).anyMatch(kinds.get(each)::equals))) {
      renderer.setSeriesPaint(data.getSeriesCount(), Plots.colour(k));
      data.addSeries(new YIntervalSeries(kinds.get(k)));
    }
    for (int i = 0; i < results.size(); i++) {
      Estimate auc = results.get(i).auc();
      data.getSeries(data.indexOf(kind.apply(results.get(i))))
          .add(i, auc.value(), auc.low(), auc.high());
    }
    renderer.setDrawXError(false);

    XYPlot plot =
        new XYPlot(
            data,
            Plots.names("", results.stream().map(Result::evaluation).map(name).toList(), true),
            aucAxis(results),
            renderer);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.addRangeMarker(Plots.line(0.5));
    return Plots.draw(plot, true, width, 80 + rowHeight * results.size());
  }

  /** From just below chance, or below the lowest of these intervals, to 1. */
  static NumberAxis aucAxis(List<Result> results) {
    NumberAxis auc = Plots.axis("AUC with its 95% interval");
    double lowest =
        results.stream()
            .flatMapToDouble(result -> DoubleStream.of(result.auc().low(), result.auc().value()))
            .filter(Double::isFinite)
            .min()
            .orElse(1);
    auc.setRange(Math.min(0.5, lowest) - 0.02, 1.01);
    return auc;
  }

  /**
   * The ROC curve of each evaluation or, with more than two classes, of each class against the rest
   * in the first.
   */
  static Drawing roc(List<Statistics.Scores> evaluations, List<String> classes) {
    boolean two = classes.size() == 2;
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    for (int c = 0; c < (two ? evaluations.size() : classes.size()); c++) {
      Statistics.Scores evaluation = evaluations.get(two ? c : 0);
      int label = two ? 1 : c;
      XYSeries curve = new XYSeries(two ? evaluation.evaluation().title() : classes.get(c), false);
      DoubleStream scores =
          evaluation.subjects().stream()
              .mapToDouble(subject -> Model.score(subject.scores(), label));
      for (double threshold : scores.sorted().toArray()) {
        curve.add(
            called(evaluation, label, false, threshold),
            called(evaluation, label, true, threshold));
      }
      curve.add(0, 0);
      renderer.setSeriesStroke(c, new BasicStroke(two && c == 0 ? 2.5f : 1.3f));
      data.addSeries(curve);
    }
    XYPlot plot =
        new XYPlot(data, Plots.axis("1 - specificity"), Plots.axis("Sensitivity"), renderer);
    plot.getDomainAxis().setRange(-0.01, 1.01);
    plot.getRangeAxis().setRange(-0.01, 1.01);
    plot.addAnnotation(new XYLineAnnotation(0, 0, 1, 1, new BasicStroke(1), Plots.FAINT));
    return Plots.draw(plot, true, SIDE, SIDE);
  }

  /** The share of the class's members, or of the others, whose score reaches the threshold. */
  private static double called(
      Statistics.Scores evaluation, int label, boolean members, double threshold) {
    return evaluation.subjects().stream()
        .filter(subject -> (subject.label() == label) == members)
        .mapToDouble(subject -> Model.score(subject.scores(), label) >= threshold ? 1 : 0)
        .average()
        .orElse(0);
  }

  static Drawing confusion(List<Prediction> subjects, List<String> classes) {
    int k = classes.size();
    double[][] cells = {
      IntStream.range(0, k * k).mapToDouble(i -> i % k).toArray(),
      IntStream.range(0, k * k).map(i -> i / k).asDoubleStream().toArray(),
      new double[k * k]
    };
    subjects.forEach(
        subject -> cells[2][subject.label() * k + Model.predicted(subject.scores())]++);
    DefaultXYZDataset data = new DefaultXYZDataset();
    data.addSeries("subjects", cells);
    double most = Arrays.stream(cells[2]).max().orElseThrow();
    LookupPaintScale shades = new LookupPaintScale(0, most + 1, Color.WHITE);
    for (int step = 0; step <= 20; step++) {
      shades.add(most * step / 20, new Color(245 - 8 * step, 248 - 4 * step, 252 - step));
    }
    XYBlockRenderer renderer = new XYBlockRenderer();
    renderer.setPaintScale(shades);
    XYPlot plot =
        new XYPlot(
            data,
            Plots.names("Predicted", classes, false),
            Plots.names("True class", classes, true),
            renderer);
    for (int i = 0; i < k * k; i++) {
      XYTextAnnotation count =
          new XYTextAnnotation(Text.number(cells[2][i]), cells[0][i], cells[1][i]);
      count.setFont(Drawing.font(20));
      plot.addAnnotation(count);
    }
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    return Plots.draw(plot, false, SIDE, SIDE);
  }

  /**
   * A subject's score for the positive class or, with more than two, its own class's lead over the
   * next.
   */
  static double score(Prediction subject) {
    double[] scores = subject.scores();
    return scores.length == 1
        ? scores[0]
        : scores[subject.label()] - StatUtils.max(ArrayUtils.remove(scores, subject.label()));
  }

  static String scoreName(List<String> classes) {
    return classes.size() == 2 ? "Score for " + classes.get(1) : "Lead of the true class";
  }

  /** Each subject's {@link #score}, in rising order. */
  static Drawing subjects(List<Prediction> subjects, List<String> classes) {
    List<Prediction> sorted =
        subjects.stream().sorted(Comparator.comparingDouble(Charts::score)).toList();
    XYSeriesCollection data = series(classes);
    for (int i = 0; i < sorted.size(); i++) {
      data.getSeries(sorted.get(i).label()).add(i + 1, score(sorted.get(i)));
    }
    return ranked(data, Plots.axis(scoreName(classes)), 0);
  }

  /** Each subject's balanced accuracy over its trials, beside the line of chance. */
  static Drawing subjectScores(List<Predictions.SubjectScore> subjects, int classes) {
    XYSeriesCollection data = series(List.of("Subjects"));
    subjects.stream()
        .mapToDouble(Predictions.SubjectScore::balancedAccuracy)
        .sorted()
        .forEach(score -> data.getSeries(0).add(data.getItemCount(0) + 1, score));
    NumberAxis score = Plots.axis("Balanced accuracy");
    score.setRange(0, 1.02);
    return ranked(data, score, 1.0 / classes);
  }

  private static Drawing ranked(XYSeriesCollection data, NumberAxis score, double line) {
    XYPlot plot =
        new XYPlot(
            data, Plots.axis("Subjects, by score"), score, Plots.dots(data.getSeriesCount(), 6));
    plot.getDomainAxis().setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    plot.addRangeMarker(Plots.line(line));
    return Plots.draw(plot, data.getSeriesCount() > 1, 2 * SIDE, 300);
  }

  /** Projected segments, with a series for each of {@code groups}. */
  static Drawing projection(
      List<Views.Point> points,
      List<String> groups,
      Function<Views.Point, String> group,
      boolean legend) {
    XYSeriesCollection data = series(groups);
    points.forEach(point -> data.getSeries(group.apply(point)).add(point.x(), point.y()));
    return Plots.draw(
        new XYPlot(
            data,
            Plots.axis("First principal component"),
            Plots.axis("Second principal component"),
            Plots.dots(groups.size(), 4)),
        legend,
        SIDE,
        SIDE - 60);
  }

  static Drawing importance(List<Importance.Entry> all) {
    List<Importance.Entry> weights = all.stream().limit(MOST_BARS).toList();
    XYSeriesCollection data = series(List.of("importance"));
    for (int i = 0; i < weights.size(); i++) {
      data.getSeries(0).add(i, weights.get(i).importance());
    }
    XYBarRenderer renderer = new XYBarRenderer(0.25);
    renderer.setBarPainter(new StandardXYBarPainter());
    renderer.setShadowVisible(false);
    NumberAxis importance = Plots.axis(IMPORTANCE);
    importance.setAutoRangeIncludesZero(true);
    XYPlot plot =
        new XYPlot(
            data,
            Plots.names("", weights.stream().map(Importance.Entry::name).toList(), true),
            importance,
            renderer);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    return Plots.draw(plot, false, SIDE, 70 + 19 * weights.size());
  }

  private static XYSeriesCollection series(List<String> names) {
    XYSeriesCollection data = new XYSeriesCollection();
    names.forEach(name -> data.addSeries(new XYSeries(name, false)));
    return data;
  }
}
