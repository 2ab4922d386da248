package org.topofm.result.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.RandomEffects;

/** The comparisons of one config's studies on several cohorts, pooled over the cohorts. */
public final class AcrossCohorts {
  private AcrossCohorts() {}

  /**
   * One comparison in each cohort that has it.
   *
   * @param across null with one cohort
   * @param mean {@code across} as a comparison, corrected among those of its protocol and metric
   */
  public record Pooled(
      Map<String, Comparison> byCohort, @Nullable RandomEffects across, Optional<Comparison> mean) {
    public Comparison any() {
      return byCohort.values().iterator().next();
    }
  }

  /** Pools the statistics of each cohort, which are given by its name. */
  public static List<Pooled> pool(Map<String, Statistics> studies) {
    Map<List<String>, Map<String, Comparison>> matches = new LinkedHashMap<>();
    studies.forEach(
        (cohort, statistics) -> {
          for (Comparison pair : statistics.comparisons()) {
            List<String> key =
                List.of(
                    pair.first().title(),
                    pair.second().title(),
                    pair.first().protocol().name(),
                    pair.metric().key());
            if (Double.isFinite(pair.difference().high() - pair.difference().low())) {
              matches.computeIfAbsent(key, absent -> new LinkedHashMap<>()).put(cohort, pair);
            }
          }
        });
    List<Pooled> plain = matches.values().stream().map(AcrossCohorts::pooled).toList();
    List<Comparison> means = plain.stream().flatMap(each -> each.mean.stream()).toList();
    return plain.stream()
        .map(
            each ->
                new Pooled(each.byCohort, each.across, each.mean.map(mean -> mean.among(means))))
        .toList();
  }

  private static Pooled pooled(Map<String, Comparison> byCohort) {
    List<Comparison> pairs = List.copyOf(byCohort.values());
    if (pairs.size() < 2) {
      return new Pooled(byCohort, null, Optional.empty());
    }
    RandomEffects across = RandomEffects.of(pairs.stream().map(Comparison::difference).toList());
    Comparison any = pairs.get(0);
    int subjects = pairs.stream().mapToInt(Comparison::subjects).sum();
    return new Pooled(
        byCohort,
        across,
        Optional.of(
            new Comparison(
                any.first(),
                any.second(),
                any.level(),
                any.metric(),
                subjects,
                across.mean(),
                across.p(),
                across.p(),
                1)));
  }
}
