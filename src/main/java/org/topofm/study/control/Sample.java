package org.topofm.study.control;

import java.util.Arrays;
import java.util.List;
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
 * @param rows each entry's recording; one may stand for several classes
 */
record Sample(Design design, int[] rows, int[] labels, double[] weights) {
  /** The main cohort's recordings under their real labels. */
  static Sample of(Design design) {
    int[] rows = design.internal();
    double[] weights = new double[rows.length];
    for (int[] same :
        design.by(row -> design.label(row) + " " + design.member(row).subject(), rows)) {
      Arrays.stream(same).forEach(row -> weights[row] = 1.0 / same.length);
    }
    return new Sample(design, rows, design.labels(rows), weights);
  }

  /**
   * What differs between subjects: all of a group's recordings count towards each class that it
   * takes.
   */
  Sample between(Permutation permutation) {
    IntStream.Builder entries = IntStream.builder();
    IntStream.Builder taken = IntStream.builder();
    for (int row : rows) {
      for (int label : permutation.classes(design.member(row).group())) {
        entries.add(row);
        taken.add(label);
      }
    }
    int[] all = entries.build().toArray();
    return new Sample(
        design,
        all,
        taken.build().toArray(),
        Arrays.stream(all).mapToDouble(row -> weights[row] / classesOfGroup(row)).toArray());
  }

  /** What differs within the subjects who are in several classes. */
  Sample within(Permutation permutation) {
    int[] paired = Arrays.stream(rows).filter(row -> classesOfGroup(row) > 1).toArray();
    return new Sample(
        design,
        paired,
        Arrays.stream(paired).map(permutation::labelWithin).toArray(),
        Arrays.stream(paired).mapToDouble(row -> weights[row]).toArray());
  }

  private int classesOfGroup(int row) {
    return design.classesOf(design.member(row).group()).cardinality();
  }

  private int classes() {
    return design.classes().size();
  }

  /** Pearson's statistic of the recordings' strata against the labels. */
  double chiSquare(int[] strata) {
    double[][] counts = counts(strata);
    double[] totals = MathEx.colSums(counts);
    double all = MathEx.sum(totals);
    double sum = 0;
    for (double[] stratum : counts) {
      double size = MathEx.sum(stratum);
      for (int k = 0; k < classes(); k++) {
        double expected = size * totals[k] / all;
        sum += expected > 0 ? Math.pow(stratum[k] - expected, 2) / expected : 0;
      }
    }
    return sum;
  }

  /** Kruskal and Wallis's statistic, but for a constant factor. NaN ranks are left out. */
  double rankSpread(double[] ranks) {
    double[] sums = new double[classes()];
    double[] sizes = new double[classes()];
    for (int i : Indices.where(labels.length, i -> !Double.isNaN(ranks[rows[i]]))) {
      sums[labels[i]] += weights[i] * ranks[rows[i]];
      sizes[labels[i]] += weights[i];
    }
    double mean = MathEx.sum(sums) / MathEx.sum(sizes);
    return IntStream.range(0, classes())
        .filter(k -> sizes[k] > 0)
        .mapToDouble(k -> sizes[k] * Math.pow(sums[k] / sizes[k] - mean, 2))
        .sum();
  }

  /** The AUC of ranks, whichever way they point; 0 unless there are two classes. */
  double auc(double[] ranks) {
    double[] sums = new double[classes()];
    double[] sizes = new double[classes()];
    for (int i : Indices.where(labels.length, i -> !Double.isNaN(ranks[rows[i]]))) {
      sums[labels[i]] += ranks[rows[i]];
      sizes[labels[i]]++;
    }
    double gap = Math.abs(sums[1] / sizes[1] - sums[0] / sizes[0]);
    return classes() == 2 && Double.isFinite(gap) ? 0.5 + gap / (sizes[0] + sizes[1]) : 0;
  }

  /** The balanced accuracy of giving each recording the class that others of its stratum have. */
  double sortedBy(int[] strata) {
    double[][] counts = counts(strata);
    double[] totals = MathEx.colSums(counts);
    List<Integer> all = IntStream.range(0, labels.length).boxed().toList();
    double right = 0;
    for (List<Integer> same :
        Groups.inOrder(all, i -> List.of(design.member(rows[i]).group(), strata[rows[i]]))
            .values()) {
      double[] others = counts[strata[rows[same.get(0)]]].clone();
      same.forEach(i -> others[labels[i]] -= weights[i]);
      double[] shares = MathArrays.ebeDivide(others, totals);
      int[] best = Indices.where(classes(), k -> shares[k] > MathEx.max(shares) - 1e-9);
      for (int i : same) {
        right +=
            Arrays.binarySearch(best, labels[i]) < 0
                ? 0
                : weights[i] / totals[labels[i]] / best.length;
      }
    }
    return right / classes();
  }

  private double[][] counts(int[] strata) {
    double[][] counts = new double[MathEx.max(strata) + 1][classes()];
    for (int i = 0; i < labels.length; i++) {
      counts[strata[rows[i]]][labels[i]] += weights[i];
    }
    return counts;
  }
}
