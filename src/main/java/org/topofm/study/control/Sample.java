package org.topofm.study.control;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.model.design.Design;
import org.topofm.model.design.Permutation;
import smile.math.MathEx;

/**
 * Some recordings of a design, each counted towards a class with a weight, for statistics of one
 * value a recording. A subject's recordings of one class count as one together.
 *
 * @param rows a row of each entry's recording; one recording may stand for several classes
 */
record Sample(Design design, int[] rows, int classes, int[] labels, double[] weights) {
  /** The main cohort under its real labels, with a row for each recording and class. */
  static Sample of(Design design) {
    int[] internal = design.internal();
    List<int[]> cells =
        design.by(
            row -> (long) design.member(row).number() * design.classes().size() + design.label(row),
            internal);
    Function<Integer, List<?>> owner =
        row -> List.of(design.member(row).subject(), design.label(row));
    Map<List<?>, List<Integer>> owned =
        Groups.inOrder(Arrays.stream(internal).boxed().toList(), owner);
    int[] rows = cells.stream().mapToInt(cell -> cell[0]).toArray();
    return new Sample(
        design,
        rows,
        design.classes().size(),
        design.labels(rows),
        cells.stream()
            .mapToDouble(
                cell ->
                    (double) cell.length / requireNonNull(owned.get(owner.apply(cell[0]))).size())
            .toArray());
  }

  /**
   * What differs between subjects: all of a group's recordings count towards each class that it
   * takes.
   */
  Sample between(Permutation permutation) {
    IntStream.Builder entries = IntStream.builder();
    IntStream.Builder taken = IntStream.builder();
    for (int i = 0; i < rows.length; i++) {
      for (int label : permutation.classes(design.member(rows[i]).group())) {
        entries.add(i);
        taken.add(label);
      }
    }
    int[] all = entries.build().toArray();
    return new Sample(
        design,
        Indices.pick(rows, all),
        classes,
        taken.build().toArray(),
        Arrays.stream(all).mapToDouble(i -> weights[i] / classesOfGroup(rows[i])).toArray());
  }

  /** What differs within the subjects who are in several classes. */
  Sample within(Permutation permutation) {
    int[] paired = Indices.where(rows.length, i -> classesOfGroup(rows[i]) > 1);
    int[] kept = Indices.pick(rows, paired);
    return new Sample(
        design,
        kept,
        classes,
        Arrays.stream(kept).map(permutation::labelWithin).toArray(),
        Arrays.stream(paired).mapToDouble(i -> weights[i]).toArray());
  }

  /** The recording of an entry, by which its values are found. */
  private int recording(int entry) {
    return design.member(rows[entry]).number();
  }

  private int classesOfGroup(int row) {
    return design.classesOf(design.member(row).group()).cardinality();
  }

  /** One class against the rest. */
  Sample against(int label) {
    return new Sample(
        design, rows, 2, Arrays.stream(labels).map(own -> own == label ? 1 : 0).toArray(), weights);
  }

  /** Pearson's statistic of the recordings' strata against the labels. */
  double chiSquare(int[] strata) {
    double[][] counts = counts(strata);
    double[] totals = MathEx.colSums(counts);
    double all = MathEx.sum(totals);
    double sum = 0;
    for (double[] stratum : counts) {
      double size = MathEx.sum(stratum);
      for (int k = 0; k < classes; k++) {
        double expected = size * totals[k] / all;
        sum += expected > 0 ? Math.pow(stratum[k] - expected, 2) / expected : 0;
      }
    }
    return sum;
  }

  /** Kruskal and Wallis's statistic, but for a constant factor. NaN ranks are left out. */
  double rankSpread(double[] ranks) {
    double[] sums = new double[classes];
    double[] sizes = new double[classes];
    for (int i : Indices.where(labels.length, i -> !Double.isNaN(ranks[recording(i)]))) {
      sums[labels[i]] += weights[i] * ranks[recording(i)];
      sizes[labels[i]] += weights[i];
    }
    double mean = MathEx.sum(sums) / MathEx.sum(sizes);
    return IntStream.range(0, classes)
        .filter(k -> sizes[k] > 0)
        .mapToDouble(k -> sizes[k] * Math.pow(sums[k] / sizes[k] - mean, 2))
        .sum();
  }

  /** The AUC of ranks, whichever way they point; 0 unless there are two classes. */
  double auc(double[] ranks) {
    double[] sums = new double[classes];
    double[] sizes = new double[classes];
    for (int i : Indices.where(labels.length, i -> !Double.isNaN(ranks[recording(i)]))) {
      sums[labels[i]] += ranks[recording(i)];
      sizes[labels[i]]++;
    }
    double gap = Math.abs(sums[1] / sizes[1] - sums[0] / sizes[0]);
    return classes == 2 && Double.isFinite(gap) ? 0.5 + gap / (sizes[0] + sizes[1]) : 0;
  }

  /** The balanced accuracy of giving each recording the class that others of its stratum have. */
  double sortedBy(int[] strata) {
    double[][] counts = counts(strata);
    double[] totals = MathEx.colSums(counts);
    List<Integer> all = IntStream.range(0, labels.length).boxed().toList();
    double right = 0;
    for (List<Integer> same :
        Groups.inOrder(all, i -> List.of(design.member(rows[i]).group(), strata[recording(i)]))
            .values()) {
      double[] others = counts[strata[recording(same.get(0))]].clone();
      same.forEach(i -> others[labels[i]] -= weights[i]);
      double[] shares = MathArrays.ebeDivide(others, totals);
      int[] best = Indices.where(classes, k -> shares[k] > MathEx.max(shares) - 1e-9);
      for (int i : same) {
        right +=
            Arrays.binarySearch(best, labels[i]) < 0
                ? 0
                : weights[i] / totals[labels[i]] / best.length;
      }
    }
    return right / classes;
  }

  private double[][] counts(int[] strata) {
    double[][] counts = new double[MathEx.max(strata) + 1][classes];
    for (int i = 0; i < labels.length; i++) {
      counts[strata[recording(i)]][labels[i]] += weights[i];
    }
    return counts;
  }
}
