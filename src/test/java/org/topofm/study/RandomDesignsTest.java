package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.Text;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.Statistics;
import org.topofm.result.report.ReportContent;
import org.topofm.support.RandomDesign;
import org.topofm.support.SmoothCohort;

/** Whole studies of designs that are drawn at random. */
class RandomDesignsTest {
  private static final String STUDY =
      """
      signal: {repair: true, segment: 2}
      protocols: [{name: subject-kfold, folds: 4}]
      pipelines: [{name: a, handcrafted: [cov-alpha, mobility]}, {name: b, handcrafted: activity}]
      compare: [[a, b]]
      """;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("topofm.designs", 12));
  }

  /** Two confounds are planted: the age of the last class's subjects, and each class's room. */
  @ParameterizedTest
  @MethodSource("seeds")
  void nothingCrashesIntervalsHoldTheirEstimatesAndConfoundsAreNamed(
      int seed, @TempDir Path folder) {
    RandomDesign design = RandomDesign.of(seed);
    Set<Integer> last = design.subjectsOf(design.classes() - 1);
    SmoothCohort cohort = new SmoothCohort(seed, Text.split("F3 F4 C3 Cz C4 P3 P4 Oz", " "));
    for (RandomDesign.Entry each : design.recordings()) {
      double[][] signals =
          cohort.signals(each.subject(), 2 + 2 * each.segments(), 0.3 + 0.1 * each.label(), 10);
      if (each.dead()) {
        Arrays.fill(signals[each.subject() % signals.length], 0);
      }
      Map<String, String> facts =
          Map.of(
              "age",
              String.valueOf((last.contains(each.subject()) ? 60 : 20) + each.subject() % 9),
              "room",
              "r" + each.label());
      cohort.add(
          each.subject(),
          design.classNames().get(each.label()),
          "b" + each.batch(),
          signals,
          facts);
    }
    ReportContent report = Studies.run(folder, STUDY, cohort.cohort(), 2);

    Statistics statistics = report.statistics();
    Stream<Result> results =
        Stream.of(
                statistics.results().stream(),
                statistics.batches().stream().map(Statistics.Batch::result),
                statistics.controls().stream().flatMap(each -> each.results().stream()))
            .flatMap(each -> each);
    assertThat(
            Stream.concat(
                    results.flatMap(
                        each -> Stream.concat(each.metrics().stream(), each.recalls().stream())),
                    statistics.comparisons().stream().map(Comparison::difference))
                .filter(Estimate::known))
        .isNotEmpty()
        .allMatch(
            each ->
                each.low() <= each.value()
                    && each.value() <= each.high()
                    && each.low() < each.high());

    String confounds = Studies.control(report, "confounds").finding();
    long others =
        design.recordings().stream().map(RandomDesign.Entry::subject).distinct().count()
            - last.size();
    if (design.classes() > 2 || design.subjectsOf(0).size() >= 4) {
      assertThat(confounds).contains("'room' predicts");
    }
    if (others >= 8) {
      assertThat(confounds).contains("'age' predicts");
    } else if (others == 0) {
      assertThat(confounds).doesNotContain("'age' predicts");
    }
  }
}
