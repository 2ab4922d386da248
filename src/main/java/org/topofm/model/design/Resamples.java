package org.topofm.model.design;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import smile.math.MathEx;

/**
 * Bootstrap resamples of a design's subjects, within their classes and batches. A subject brings
 * all its rows.
 */
public final class Resamples {
  private final Map<String, Integer> numbers = new HashMap<>();
  private final int[][] draws;

  /** How many subjects each class has in each batch. */
  private final Map<String, int[]> counts = new TreeMap<>();

  /**
   * What small classes do to a statistic's resampled spread.
   *
   * @param freedom Welch and Satterthwaite's degrees of freedom
   * @param inflation resamples of n subjects have (n - 1) / n of the true variance; this factor on
   *     the deviation undoes that
   */
  public record SmallSample(double freedom, double inflation) {}

  Resamples(Design design, int count, long seed) {
    for (int row : design.all()) {
      counts
          .computeIfAbsent(design.member(row).batch(), batch -> new int[design.classes().size()])[
          design.label(row)]++;
    }
    List<int[]> subjects = design.by(row -> design.member(row).subject(), design.all());
    Function<int[], String> cells =
        rows ->
            Arrays.stream(rows)
                .mapToObj(row -> design.label(row) + " " + design.member(row).batch())
                .sorted()
                .toList()
                .toString();
    Map<String, List<int[]>> alike = Groups.inOrder(subjects, cells);
    // A stratum of one would never vary, so such subjects are resampled across their batches.
    Function<int[], String> stratum =
        rows ->
            requireNonNull(alike.get(cells.apply(rows))).size() > 1
                ? cells.apply(rows)
                : Arrays.toString(design.labels(rows));
    Collection<List<int[]>> strata = Groups.sorted(subjects, stratum).values();
    strata.forEach(
        members ->
            members.forEach(rows -> numbers.put(design.member(rows[0]).subject(), numbers.size())));
    draws = new int[count][numbers.size()];
    Random random = Seeds.random(seed);
    for (int[] times : draws) {
      int first = 0;
      for (List<int[]> members : strata) {
        for (int i = 0; i < members.size(); i++) {
          times[first + random.nextInt(members.size())]++;
        }
        first += members.size();
      }
    }
  }

  /** A subject's position in each draw. */
  public int number(String subject) {
    return requireNonNull(numbers.get(subject));
  }

  /** For each resample, how many times each subject is in it. */
  public int[][] draws() {
    return draws;
  }

  /** For a statistic in which each class has this weight, and each batch that of its size. */
  public SmallSample smallSample(IntToDoubleFunction weightOfClass) {
    double resampled = 0;
    double unbiased = 0;
    double squares = 0;
    for (int[] batch : counts.values()) {
      for (int k : Indices.where(batch.length, label -> batch[label] > 0)) {
        double total =
            counts.values().stream().filter(each -> each[k] > 0).mapToDouble(MathEx::sum).sum();
        double weight = weightOfClass.applyAsDouble(k) * MathEx.sum(batch) / total;
        double size = Math.max(2, batch[k]);
        double variance = weight * weight / size;
        resampled += variance;
        unbiased += variance * size / (size - 1);
        squares += variance * variance / (size - 1);
      }
    }
    return resampled > 0
        ? new SmallSample(resampled * resampled / squares, Math.sqrt(unbiased / resampled))
        : new SmallSample(1, 1);
  }
}
