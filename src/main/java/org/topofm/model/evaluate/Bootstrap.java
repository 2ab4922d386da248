package org.topofm.model.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.math.Quantiles;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Resamples;

/**
 * An evaluation's metrics in each resample of its subjects, and the intervals that follow.
 *
 * <p>Resampling test subjects leaves out that other subjects would also have trained other models.
 * Where subjects change sides between folds, that about doubles the variance: Nadeau and Bengio's
 * (2003) factor for k folds is 1 + k / (k - 1), and Bates, Hastie and Tibshirani (2023) find the
 * same shortfall. So each resample's distance from the estimate is stretched.
 */
final class Bootstrap {
  static final int RESAMPLES = 1000;

  /** The root of Nadeau and Bengio's factor for five folds; for more it is a little lower. */
  private static final double REFIT = 1.5;

  private final Resamples resamples;
  private final double stretch;
  private final boolean oneStratum;

  /**
   * Whether an interval can be given. The trials of one subject say nothing of how subjects vary.
   */
  final boolean varies;

  /** {@code refitted} says whether more than one training set lies behind the predictions. */
  Bootstrap(Predictions evaluation, boolean refitted, long seed) {
    resamples = evaluation.design().resamples(RESAMPLES, seed);
    stretch = refitted ? REFIT : 1;
    oneStratum = evaluation.withinSubjects();
    varies = evaluation.evaluation().unit() == Level.SUBJECT || resamples.draws()[0].length > 1;
  }

  /** An evaluation's measures: of each repeat, over all of them, and over all in each resample. */
  record Resampled(List<Measures> repeats, Measures observed, List<Measures> resamples) {
    double[] column(int position) {
      return resamples.stream().mapToDouble(each -> each.values()[position]).toArray();
    }
  }

  Resampled resample(Predictions evaluation, Level level) {
    List<Function<int[], Measures>> repeats =
        evaluation.byRepeat().stream()
            .map(repeat -> Measures.resampler(repeat, level, resamples::number))
            .toList();
    int[] once = new int[resamples.draws()[0].length];
    Arrays.fill(once, 1);
    List<Measures> observed = measure(repeats, once);
    return new Resampled(
        observed,
        Measures.mean(observed),
        Stream.of(resamples.draws()).map(times -> Measures.mean(measure(repeats, times))).toList());
  }

  private static List<Measures> measure(List<Function<int[], Measures>> repeats, int[] times) {
    return repeats.stream().map(repeat -> repeat.apply(times)).toList();
  }

  private Resamples.SmallSample smallSample(IntToDoubleFunction weightOfClass) {
    return resamples.smallSample(oneStratum ? label -> 1 : weightOfClass);
  }

  /**
   * Resampled values, moved away from the estimate so that their percentiles make a true interval.
   * That is done on the arcsine scale, where a share's variance does not shrink towards its ends.
   */
  double[] widened(
      double value, double[] resampled, double floor, IntToDoubleFunction weightOfClass) {
    Resamples.SmallSample small = smallSample(weightOfClass);
    double factor =
        stretch * small.inflation() * student(small).inverseCumulativeProbability(0.975) / 1.96;
    double centre = angle(value, floor);
    return Arrays.stream(resampled)
        .map(each -> centre + factor * (angle(each, floor) - centre))
        .map(wide -> Math.sin(Math.max(0, Math.min(Math.PI / 2, wide))))
        .map(sine -> floor + (1 - floor) * sine * sine)
        .toArray();
  }

  /** The two-sided p-value of the gap between two shares, from their values in each resample. */
  double significance(
      double a,
      double b,
      double[] resampledA,
      double[] resampledB,
      IntToDoubleFunction weightOfClass) {
    Resamples.SmallSample small = smallSample(weightOfClass);
    double[] gaps = new double[RESAMPLES];
    Arrays.setAll(gaps, i -> angle(resampledA[i], 0) - angle(resampledB[i], 0));
    double t =
        a == b
            ? 0
            : Math.abs(angle(a, 0) - angle(b, 0)) / (stretch * small.inflation() * deviation(gaps));
    return Double.isNaN(t) ? 1 : 2 * student(small).cumulativeProbability(-Math.min(t, 1e6));
  }

  private static TDistribution student(Resamples.SmallSample small) {
    return new TDistribution(null, small.freedom());
  }

  private static double angle(double value, double floor) {
    return Math.asin(Math.sqrt(Math.max(0, Math.min(1, (value - floor) / (1 - floor)))));
  }

  /** A value with the middle 95% of its resamples, and never outside them. */
  static Estimate estimate(double value, double[] resampled) {
    double[] finite = Arrays.stream(resampled).filter(Double::isFinite).toArray();
    return new Estimate(
        value,
        Math.min(value, Quantiles.of(finite, 0.025)),
        Math.max(value, Quantiles.of(finite, 0.975)));
  }

  static double deviation(double[] values) {
    return Math.sqrt(StatUtils.variance(Arrays.stream(values).filter(Double::isFinite).toArray()));
  }
}
