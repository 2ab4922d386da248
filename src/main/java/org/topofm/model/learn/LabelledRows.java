package org.topofm.model.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;

/** Training rows, each with its class, its subject and its weight. */
public final class LabelledRows {
  /** Past this many rows no full matrix of products is built. */
  public static final int MOST_GRAM_ROWS = 12_000;

  private final float[][] x;
  private final int[] labels;
  private final int[] subjects;
  private final int classes;
  private final ClassWeights weighting;
  private final Units units;
  private Map.@Nullable Entry<Kernel, float[][]> lastKernel;
  private @Nullable KernelRows lastRows;

  /**
   * For each row, a number that it shares with some others.
   *
   * @param heldOut inner folds never split the rows of one number
   * @param scored the rows of one number and one class are scored together
   */
  public record Units(int[] heldOut, int[] scored) {}

  public LabelledRows(
      float[][] x, int[] labels, int[] subjects, int classes, ClassWeights weighting, Units units) {
    this.x = x;
    this.labels = labels;
    this.subjects = subjects;
    this.classes = classes;
    this.weighting = weighting;
    this.units = units;
  }

  public float[][] x() {
    return x;
  }

  public LabelledRows withRows(float[][] other) {
    return new LabelledRows(other, labels, subjects, classes, weighting, units);
  }

  public int size() {
    return x.length;
  }

  public int width() {
    return x[0].length;
  }

  public int[] labels() {
    return labels;
  }

  public int[] subjects() {
    return subjects;
  }

  public Units units() {
    return units;
  }

  public boolean balanced() {
    return weighting == ClassWeights.BALANCED;
  }

  /** Each row's weight; their mean is 1. */
  public double[] weights() {
    return weighting.of(labels, subjects);
  }

  /**
   * For a learner that takes no weights: the rows, each about {@code copies} times its weight. A
   * row's count is that product rounded up or down, so the weights hold within any run of rows.
   */
  public int[] repeated(int copies, long seed) {
    double[] weights = weights();
    IntStream.Builder rows = IntStream.builder();
    double owed = Seeds.random(seed).nextDouble();
    for (int row = 0; row < weights.length; row++) {
      for (owed += copies * weights[row]; owed >= 1; owed--) {
        rows.add(row);
      }
    }
    return rows.build().toArray();
  }

  /** How many copies {@link #repeated} needs so that the larger class loses next to no row. */
  public int copies() {
    return Arrays.stream(weights()).allMatch(weight -> Math.abs(weight - 1) < 1e-9) ? 1 : 2;
  }

  /** The classes that get a scorer: the last of two, or each of more. */
  public int[] targets() {
    return IntStream.range(classes == 2 ? 1 : 0, classes).toArray();
  }

  /** 1 for the rows of a class, and 0 for the rest. */
  public int[] against(int target) {
    return Arrays.stream(labels).map(label -> label == target ? 1 : 0).toArray();
  }

  /** The kernel matrix. The last is kept for the next class, cost or inner fold. */
  public float[][] kernel(Kernel kernel) {
    if (lastKernel == null || !lastKernel.getKey().equals(kernel)) {
      lastKernel = Map.entry(kernel, kernel.matrix(x));
    }
    return lastKernel.getValue();
  }

  /** The same for more than {@link #MOST_GRAM_ROWS} rows, in the room of two such matrices. */
  public KernelRows kernelRows(Kernel kernel) {
    if (lastRows == null || !lastRows.kernel().equals(kernel)) {
      lastRows = new KernelRows(kernel, x, 2L * MOST_GRAM_ROWS * MOST_GRAM_ROWS);
    }
    return lastRows;
  }

  /** Up to {@code count} inner folds of these rows as they are; see {@link Folds#inner}. */
  public List<InnerFold> folds(int count, long seed) {
    return Folds.inner(labels, units.heldOut, count, seed).stream()
        .map(
            held ->
                new InnerFold(
                    () -> this,
                    Indices.where(size(), i -> !held[i]),
                    Indices.where(size(), i -> held[i])))
        .toList();
  }

  public LabelledRows only(int[] rows) {
    return new LabelledRows(
        Floats.rows(x, rows),
        Indices.pick(labels, rows),
        Indices.pick(subjects, rows),
        classes,
        weighting,
        new Units(Indices.pick(units.heldOut, rows), Indices.pick(units.scored, rows)));
  }
}
