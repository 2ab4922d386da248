package org.topofm.study.control;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.ranking.NaNStrategy;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.Covariate;
import org.topofm.model.design.Design;
import org.topofm.model.design.MaxT;
import org.topofm.model.design.Permutation;

/**
 * A fact that tells the classes apart by more than chance.
 *
 * @param strength how well it does so, in words
 * @param strata each recording's stratum: its value, or its quartile
 * @param decisive whether it all but gives some class, so that no adjustment could tell the two
 *     apart
 */
record Association(
    String name, String strength, int[] strata, boolean quartiles, boolean decisive) {
  private static final double DECISIVE_AUC = 0.95;
  private static final double DECISIVE_SHARE = 0.9;

  /** The chance that any of the facts is named when none is tied to the classes. */
  private static final double ALPHA = 0.025;

  /** One way in which a fact may differ between the classes. */
  private record Test(Covariate fact, int[] strata, boolean quartiles, double @Nullable [] ranks) {
    double statistic(Sample sample) {
      return Math.sqrt(ranks == null ? sample.chiSquare(strata) : sample.rankSpread(ranks));
    }
  }

  /**
   * What the tests of some facts show.
   *
   * @param clear the names of those that are not shown to predict the label
   * @param untested the names of those that vary, but that no labels of this design would have
   *     shown
   */
  record Findings(List<Association> named, List<String> clear, List<String> untested) {
    /** A sentence on the untested facts, or nothing. */
    String caveat() {
      return untested.isEmpty()
          ? ""
          : " No permutation of this design's labels could show an effect of "
              + Text.some(untested)
              + ", so that is untested.";
    }
  }

  /**
   * Tests facts of the main cohort's recordings against the label, between subjects and within
   * them.
   */
  static Findings among(List<Covariate> facts, Design design, long seed) {
    List<Test> tests =
        facts.stream().filter(Covariate::varies).flatMap(Association::tests).toList();
    Sample sample = Sample.of(design);
    Function<Permutation, double[]> statistics =
        permutation ->
            Stream.of(sample.between(permutation), sample.within(permutation))
                .flatMapToDouble(layer -> tests.stream().mapToDouble(test -> test.statistic(layer)))
                .toArray();
    MaxT result = MaxT.of(design, group -> 0, statistics, true, seed, new Workers(1));
    Map<String, Association> named = new LinkedHashMap<>();
    Set<String> testable = new HashSet<>();
    for (int t : Indices.sorted(2 * tests.size(), each -> -result.observed()[each])) {
      Test test = tests.get(t % tests.size());
      if (result.leastP()[t] <= ALPHA) {
        testable.add(test.fact().name());
      }
      if (result.p()[t] <= ALPHA) {
        named.computeIfAbsent(test.fact().name(), name -> of(test, tests, sample));
      }
    }
    List<String> others =
        tests.stream()
            .map(test -> test.fact().name())
            .distinct()
            .filter(name -> !named.containsKey(name))
            .toList();
    return new Findings(
        List.copyOf(named.values()),
        others.stream().filter(testable::contains).toList(),
        others.stream().filter(name -> !testable.contains(name)).toList());
  }

  /** Equal values may go with a class; numbers and dates may also rise with it, or cluster. */
  private static Stream<Test> tests(Covariate fact) {
    int[] values = Arrays.stream(fact.codes()).map(code -> code + 1).toArray();
    Test byValue = new Test(fact, values, false, null);
    long distinct = Arrays.stream(values).filter(value -> value > 0).distinct().count();
    if (!fact.ordered() || distinct < 3) {
      return Stream.of(byValue);
    }
    double[] codes =
        Arrays.stream(fact.codes())
            .mapToDouble(code -> code == Covariate.MISSING ? Double.NaN : code)
            .toArray();
    double[] ranks = new NaturalRanking(NaNStrategy.FIXED).rank(codes);
    double known = (double) Arrays.stream(ranks).filter(Double::isFinite).count();
    int[] quartiles =
        Arrays.stream(ranks)
            .mapToInt(rank -> Double.isNaN(rank) ? 0 : (int) Math.ceil(4 * rank / known))
            .toArray();
    boolean many = distinct > 4;
    return Stream.of(
        byValue,
        new Test(fact, many ? quartiles : values, many, ranks),
        new Test(fact, many ? quartiles : values, many, null));
  }

  private static Association of(Test test, List<Test> all, Sample sample) {
    double[] ranks =
        all.stream()
            .filter(each -> each.fact().equals(test.fact()))
            .map(Test::ranks)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    double auc = ranks == null ? 0 : sample.auc(ranks);
    double sorted = sample.sortedBy(test.strata());
    String strength =
        auc > sorted
            ? Text.format("AUC %.3f", auc)
            : Text.format(
                "sorts %.0f%% of subjects, where chance is %.0f%%",
                100 * sorted, 100.0 / sample.classes());
    boolean decisive =
        IntStream.range(0, sample.classes())
            .mapToObj(sample::against)
            .anyMatch(
                one ->
                    one.sortedBy(test.strata()) >= DECISIVE_SHARE
                        || (ranks != null && one.auc(ranks) >= DECISIVE_AUC));
    return new Association(test.fact().name(), strength, test.strata(), test.quartiles(), decisive);
  }
}
