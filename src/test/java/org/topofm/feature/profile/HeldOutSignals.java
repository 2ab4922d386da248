package org.topofm.feature.profile;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.topofm.core.Workers;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;
import org.topofm.study.config.ReadRequest;

/**
 * Fits half of a cohort's subjects, and holds the first minute of the others against them, in 20
 * draws.
 */
public final class HeldOutSignals {
  private static final int DRAWS = 20;

  private final List<CohortEntry> entries;
  private final List<Likeness.Sample> unchanged;

  public HeldOutSignals(Path cohort) {
    entries = CohortReader.read(cohort, ReadRequest.NONE.options(), new Workers(1)).entries();
    unchanged = samples((header, x) -> x);
  }

  private List<Likeness.Sample> samples(BiFunction<Header, double[][], double[][]> change) {
    return entries.stream()
        .map(
            entry -> {
              Header header = entry.header();
              double[][] x =
                  change.apply(
                      header,
                      entry
                          .open()
                          .samples()
                          .read(
                              header.indices(header.used()),
                              0,
                              (int) Math.min(header.samples(), 60 * header.rate())));
              Recording recording =
                  new Recording(
                      new Header(header.rate(), header.channels(), x[0].length, List.of()),
                      Samples.of(x),
                      List.of());
              return new Likeness.Sample(
                  header.used(),
                  Levels.fromTable(Levels.table(recording, IntStream.range(0, x.length).toArray()))
                      .orElseThrow());
            })
        .toList();
  }

  /**
   * The share of changed recordings that get a warning with this word: each alone, and when six are
   * given together.
   */
  public List<Double> warned(BiFunction<Header, double[][], double[][]> change, String word) {
    List<Likeness.Sample> changed = samples(change);
    List<String> subjects = entries.stream().map(entry -> entry.id().subject()).distinct().toList();
    SummaryStatistics alone = new SummaryStatistics();
    SummaryStatistics together = new SummaryStatistics();
    for (int draw = 0; draw < DRAWS; draw++) {
      int[] order = Seeds.permutation(subjects.size(), draw);
      IntPredicate fitted = e -> order[subjects.indexOf(entries.get(e).id().subject())] % 2 == 0;
      Likeness likeness =
          Likeness.of(
              Arrays.stream(Indices.where(entries.size(), fitted))
                  .mapToObj(unchanged::get)
                  .toList(),
              SignalOptions.DEFAULT,
              entries.get(0).header().rate());
      for (int[] six : Indices.parts(Indices.where(entries.size(), fitted.negate()), 6)) {
        List<Likeness.Sample> given = Arrays.stream(six).mapToObj(changed::get).toList();
        boolean shared =
            likeness.sharedDifference(given).filter(text -> text.contains(word)).isPresent();
        for (Likeness.Sample sample : given) {
          boolean own = likeness.differences(sample).stream().anyMatch(text -> text.contains(word));
          alone.addValue(own ? 1 : 0);
          together.addValue(own || shared ? 1 : 0);
        }
      }
    }
    return List.of(alone.getMean(), together.getMean());
  }
}
