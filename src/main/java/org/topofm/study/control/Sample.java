package org.topofm.study.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.design.Design;
import smile.math.MathEx;

/**
 * The main cohort's recordings, for statistics of one value a recording. A subject's recordings of
 * one class count as one together.
 */
record Sample(int[] labels, int[] groups, double[] weights, int classes) {
  static Sample of(Design design) {
    int[] rows = design.internal();
    double[] weights = new double[rows.length];
    for (int[] same :
        design.by(row -> design.label(row) + " " + design.member(row).subject(), rows)) {
      Arrays.stream(same).forEach(row -> weights[row] = 1.0 / same.length);
    }
    return new Sample(design.labels(rows), design.groups(rows), weights, design.classes().size());
  }

  /** Pearson's statistic of strata against these labels. */
  double chiSquare(int[] strata, int[] dealt) {
    double[][] counts = counts(strata, dealt);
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
  double rankSpread(double[] ranks, int[] dealt) {
    double[] sums = new double[classes];
    double[] sizes = new double[classes];
    for (int i : Indices.where(dealt.length, i -> !Double.isNaN(ranks[i]))) {
      sums[dealt[i]] += weights[i] * ranks[i];
      sizes[dealt[i]] += weights[i];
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
    for (int i : Indices.where(labels.length, i -> !Double.isNaN(ranks[i]))) {
      sums[labels[i]] += ranks[i];
      sizes[labels[i]]++;
    }
    double gap = Math.abs(sums[1] / sizes[1] - sums[0] / sizes[0]);
    return classes == 2 && Double.isFinite(gap) ? 0.5 + gap / (sizes[0] + sizes[1]) : 0;
  }

  /** The balanced accuracy of giving each recording the class that others of its stratum have. */
  double sortedBy(int[] strata) {
    double[][] counts = counts(strata, labels);
    double[] totals = MathEx.colSums(counts);
    List<Integer> all = IntStream.range(0, labels.length).boxed().toList();
    double right = 0;
    for (List<Integer> own : Groups.inOrder(all, i -> List.of(groups[i], strata[i])).values()) {
      double[] others = counts[strata[own.get(0)]].clone();
      own.forEach(i -> others[labels[i]] -= weights[i]);
      double[] shares = MathArrays.ebeDivide(others, totals);
      int[] best = Indices.where(classes, k -> shares[k] > MathEx.max(shares) - 1e-9);
      for (int i : own) {
        right +=
            Arrays.binarySearch(best, labels[i]) < 0
                ? 0
                : weights[i] / totals[labels[i]] / best.length;
      }
    }
    return right / classes;
  }

  private double[][] counts(int[] strata, int[] dealt) {
    double[][] counts = new double[MathEx.max(strata) + 1][classes];
    for (int i = 0; i < dealt.length; i++) {
      counts[strata[i]][dealt[i]] += weights[i];
    }
    return counts;
  }
}
