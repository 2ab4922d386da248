package org.topofm.model.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.IEEE754rUtils;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Groups;
import org.topofm.core.Workers;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Design;
import org.topofm.model.design.MaxT;
import org.topofm.model.design.Member;
import org.topofm.model.design.Permutation;
import org.topofm.model.learn.classifier.Model;

/**
 * Where classes differ, column by column. Each class is set against the rest twice: between
 * subjects by Welch's t, within their batches, and within the subjects who are in several classes
 * by the paired t. One {@link MaxT} correction covers both, and all columns.
 */
public final class ClassContrast {
  public static final double LEVEL = 0.05;

  private final Design units;
  private final double[][] values;

  /** Each group's rows. */
  private final List<int[]> groups;

  /** Each group's mean, less that of its batch, which would only hide a difference. */
  private final double[][] levels;

  /**
   * One class against the others.
   *
   * @param effects each column's Hedges' g or, in a paired design, Cohen's dz
   * @param p each column's, corrected; NaN where the design allows no test
   */
  public record Contrast(int label, double[] effects, double[] p) {}

  /** {@code units} has a row for each group and class, and {@code values} that row's numbers. */
  public ClassContrast(Design units, double[][] values) {
    this.units = units;
    this.values = values;
    groups = units.by(row -> units.member(row).group(), units.all());
    levels = groups.stream().map(this::mean).toArray(double[][]::new);
    List<Integer> all = IntStream.range(0, levels.length).boxed().toList();
    for (List<Integer> batch : Groups.inOrder(all, g -> member(g).batch()).values()) {
      double[] mean = Model.mean(batch.stream().map(g -> levels[g]).toList());
      batch.forEach(g -> levels[g] = MathArrays.ebeSubtract(levels[g], mean));
    }
  }

  /** Whether every subject is in both of two classes, or most have trials of several. */
  public boolean paired() {
    return units.level() == Level.TRIAL
        ? units.mixedShare() > 0.5
        : units.classes().size() == 2 && groups.stream().allMatch(rows -> rows.length == 2);
  }

  /** The second of two classes, or each of more. */
  public List<Contrast> test(long seed, Workers workers) {
    int[] targets =
        IntStream.range(units.classes().size() == 2 ? 1 : 0, units.classes().size()).toArray();
    List<String> batches = units.members().stream().map(Member::batch).distinct().toList();
    Map<Integer, Integer> batchOf = new HashMap<>();
    units
        .members()
        .forEach(each -> batchOf.putIfAbsent(each.group(), batches.indexOf(each.batch())));
    Function<Permutation, double[]> statistics =
        permutation ->
            Arrays.stream(targets)
                .boxed()
                .flatMap(
                    label -> Stream.of(between(permutation, label), within(permutation, label)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    double[] p =
        MaxT.of(
                units,
                group -> requireNonNull(batchOf.get(group)),
                statistics,
                false,
                seed,
                workers)
            .p();
    int width = values[0].length;
    List<Contrast> contrasts = new ArrayList<>();
    for (int label : targets) {
      int from = 2 * width * contrasts.size();
      double[] least = new double[width];
      Arrays.setAll(least, c -> IEEE754rUtils.min(p[from + c], p[from + width + c]));
      contrasts.add(new Contrast(label, effects(label), least));
    }
    return contrasts;
  }

  /** Groups that are in the class and in another join the smaller side. */
  private double[] between(Permutation permutation, int label) {
    List<double[]> inside = new ArrayList<>();
    List<double[]> outside = new ArrayList<>();
    List<double[]> both = new ArrayList<>();
    for (int g = 0; g < levels.length; g++) {
      int[] classes = permutation.classes(member(g).group());
      (!ArrayUtils.contains(classes, label) ? outside : classes.length == 1 ? inside : both)
          .add(levels[g]);
    }
    (inside.size() <= outside.size() ? inside : outside).addAll(both);
    Side first = side(inside);
    Side second = side(outside);
    double[] t = first.gaps(second, c -> first.squaredError(c) + second.squaredError(c));
    for (int c = 0; c < t.length; c++) {
      double a = first.squaredError(c);
      double b = second.squaredError(c);
      t[c] =
          deviate(
              t[c], (a + b) * (a + b) / (a * a / (first.count - 1) + b * b / (second.count - 1)));
    }
    return t;
  }

  private double[] within(Permutation permutation, int label) {
    Side changes = side(changes(permutation::labelWithin, label));
    return Arrays.stream(changes.gaps(side(List.of()), changes::squaredError))
        .map(t -> deviate(t, changes.count - 1))
        .toArray();
  }

  /** For each group that is in the class and in others, its row of the class less their mean. */
  private List<double[]> changes(IntUnaryOperator labelOf, int label) {
    List<double[]> changes = new ArrayList<>();
    for (int[] rows : groups) {
      for (int row : rows) {
        if (rows.length > 1 && labelOf.applyAsInt(row) == label) {
          changes.add(
              MathArrays.ebeSubtract(values[row], mean(ArrayUtils.removeElement(rows, row))));
        }
      }
    }
    return changes;
  }

  /**
   * The size of the normal deviate that is as rare as a t (Hill, 1970). Without that, a small class
   * that varies more than the others would be marked too often.
   */
  private static double deviate(double t, double freedom) {
    return t == 0 ? 0 : Math.sqrt((freedom - 0.5) * Math.log(1 + t * t / freedom));
  }

  private double[] effects(int label) {
    if (paired()) {
      Side changes = side(changes(units::label, label));
      return changes.gaps(side(List.of()), c -> changes.variances[c]);
    }
    Side inside = side(rows(Indices.where(units.size(), row -> units.label(row) == label)));
    Side rest = side(rows(Indices.where(units.size(), row -> units.label(row) != label)));
    double freedom = inside.count + rest.count - 2;
    double[] d =
        inside.gaps(
            rest,
            c ->
                ((inside.count - 1) * inside.variances[c] + (rest.count - 1) * rest.variances[c])
                    / freedom);
    return MathArrays.scale(1 - 3 / (4 * freedom - 1), d);
  }

  private Member member(int group) {
    return units.member(groups.get(group)[0]);
  }

  private List<double[]> rows(int[] which) {
    return Arrays.stream(which).mapToObj(row -> values[row]).toList();
  }

  private double[] mean(int[] which) {
    return which.length == 1 ? values[which[0]] : side(rows(which)).means;
  }

  private Side side(List<double[]> rows) {
    double[] means = new double[values[0].length];
    double[] variances = new double[means.length];
    for (double[] row : rows) {
      for (int c = 0; c < means.length; c++) {
        means[c] += row[c] / rows.size();
      }
    }
    for (double[] row : rows) {
      for (int c = 0; c < means.length; c++) {
        variances[c] += (row[c] - means[c]) * (row[c] - means[c]) / Math.max(1, rows.size() - 1);
      }
    }
    return new Side(rows.size(), means, variances);
  }

  /** The columns' means and sample variances over some rows; zeros if there are none. */
  private record Side(int count, double[] means, double[] variances) {
    /** That of a column's mean; NaN with fewer than two rows. */
    double squaredError(int column) {
      return count < 2 ? Double.NaN : variances[column] / count;
    }

    /**
     * Each difference of means over the root of a variance; 0 where that is rounding error or
     * undefined.
     */
    double[] gaps(Side other, IntToDoubleFunction variance) {
      double[] gaps = new double[means.length];
      for (int c = 0; c < gaps.length; c++) {
        double deviation = Math.sqrt(variance.applyAsDouble(c));
        gaps[c] =
            deviation > 1e-12 * Math.abs(means[c]) ? (means[c] - other.means[c]) / deviation : 0;
      }
      return gaps;
    }
  }
}
