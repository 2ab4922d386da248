package org.topofm.evaluate;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;

/**
 * The first trial less the second, on the same subjects and the same resamples of them.
 *
 * @param p two-sided, from the difference over its bootstrap standard error
 * @param adjusted {@code p} after Holm's correction for the comparisons of this protocol and metric
 */
public record Comparison(
    Trial first,
    Trial second,
    String level,
    String metric,
    int subjects,
    Estimate difference,
    double p,
    double adjusted) {
  public static final String NO_DIFFERENCE = "no difference shown";

  /**
   * The differences in AUC and in accuracy, not yet corrected. Empty if the two share no subject of
   * some class.
   */
  public static List<Comparison> of(TrialPredictions first, TrialPredictions second, long seed) {
    Set<String> shared =
        first.predictions().stream().map(Prediction::subject).collect(Collectors.toSet());
    shared.retainAll(
        second.predictions().stream().map(Prediction::subject).collect(Collectors.toSet()));
    List<TrialPredictions> both =
        Stream.of(first, second)
            .map(
                outcome ->
                    new TrialPredictions(
                        outcome.trial(),
                        outcome.predictions().stream()
                            .filter(prediction -> shared.contains(prediction.subject()))
                            .toList()))
            .toList();
    if (both.get(0).predictions().stream().map(Prediction::label).distinct().count()
        < Math.max(2, first.predictions().get(0).scores().length)) {
      return List.of();
    }
    Bootstrap bootstrap = new Bootstrap(both.get(0).predictions(), seed);
    List<List<List<Prediction>>> repeats =
        both.stream().map(outcome -> outcome.repeats(first.level())).toList();
    List<double[][]> resampled = repeats.stream().map(bootstrap::resample).toList();
    List<List<double[]>> own =
        repeats.stream().map(each -> each.stream().map(Metrics::of).toList()).toList();
    return IntStream.of(Metrics.AUC, Metrics.ACCURACY)
        .mapToObj(
            m -> {
              double value = Bootstrap.mean(own.get(0), m) - Bootstrap.mean(own.get(1), m);
              double[] differences =
                  IntStream.range(0, resampled.get(0)[m].length)
                      .mapToDouble(b -> resampled.get(0)[m][b] - resampled.get(1)[m][b])
                      .toArray();
              double p =
                  value == 0
                      ? 1
                      : Erf.erfc(Math.abs(value) / Bootstrap.deviation(differences) / Math.sqrt(2));
              return new Comparison(
                  first.trial(),
                  second.trial(),
                  first.level(),
                  Metrics.NAMES.get(m),
                  shared.size(),
                  Bootstrap.estimate(value, differences),
                  p,
                  p);
            })
        .toList();
  }

  /** Applies Holm's (1979) correction within each protocol and metric, and keeps the order. */
  public static List<Comparison> corrected(List<Comparison> all) {
    return all.stream()
        .map(
            one -> {
              double[] family =
                  all.stream()
                      .filter(
                          other ->
                              other.metric.equals(one.metric)
                                  && other.first.protocol().equals(one.first.protocol()))
                      .mapToDouble(Comparison::p)
                      .sorted()
                      .toArray();
              double adjusted =
                  IntStream.range(0, family.length)
                      .filter(rank -> family[rank] <= one.p)
                      .mapToDouble(rank -> (family.length - rank) * family[rank])
                      .max()
                      .orElse(1);
              return new Comparison(
                  one.first,
                  one.second,
                  one.level,
                  one.metric,
                  one.subjects,
                  one.difference,
                  one.p,
                  Math.min(1, adjusted));
            })
        .toList();
  }

  /** 1 or -1 if the interval leaves out zero and the corrected p-value is below 0.05; else 0. */
  public int shown() {
    return adjusted >= 0.05 ? 0 : difference.low() > 0 ? 1 : difference.high() < 0 ? -1 : 0;
  }

  public String verdict() {
    return shown() == 0 ? NO_DIFFERENCE : shown() > 0 ? "first is better" : "second is better";
  }
}
