package org.topofm.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.math.Floats;

/**
 * Training rows with their classes and the groups, usually subjects, that inner folds keep
 * together.
 */
public final class LabelledRows {
  /** Past this many rows no full matrix of products is built. */
  public static final int MOST_GRAM_ROWS = 12_000;

  private final float[][] x;
  private final int[] labels;
  private final int[] groups;
  private final int classes;
  private final Function<Kernel, float[][]> kernelSource;
  private Map.@Nullable Entry<Kernel, float[][]> lastKernel;

  /** One inner split. */
  record Inner(LabelledRows train, LabelledRows test) {}

  public LabelledRows(float[][] x, int[] labels, int[] groups, int classes) {
    this(x, labels, groups, classes, kernel -> kernel.matrix(x));
  }

  private LabelledRows(
      float[][] x,
      int[] labels,
      int[] groups,
      int classes,
      Function<Kernel, float[][]> kernelSource) {
    this.x = x;
    this.labels = labels;
    this.groups = groups;
    this.classes = classes;
    this.kernelSource = kernelSource;
  }

  public float[][] x() {
    return x;
  }

  public LabelledRows withRows(float[][] other) {
    return new LabelledRows(other, labels, groups, classes);
  }

  int size() {
    return x.length;
  }

  int width() {
    return x[0].length;
  }

  int[] labels() {
    return labels;
  }

  int[] groups() {
    return groups;
  }

  /** The classes that get a scorer: the last of two, or each of more. */
  int[] targets() {
    return IntStream.range(classes == 2 ? 1 : 0, classes).toArray();
  }

  /** 1 for the rows of a class, and 0 for the rest. */
  int[] against(int target) {
    return Arrays.stream(labels).map(label -> label == target ? 1 : 0).toArray();
  }

  /**
   * The kernel matrix. The last is kept for the next class or cost, and inner folds take theirs out
   * of it.
   */
  float[][] kernel(Kernel kernel) {
    if (lastKernel == null || !lastKernel.getKey().equals(kernel)) {
      lastKernel = Map.entry(kernel, kernelSource.apply(kernel));
    }
    return lastKernel.getValue();
  }

  /** Up to {@code folds} stratified splits by group; none if a class has a single group. */
  List<Inner> split(int folds, long seed) {
    return Folds.inner(labels, groups, folds, seed).stream()
        .map(test -> new Inner(subset(test, false), subset(test, true)))
        .toList();
  }

  private LabelledRows subset(boolean[] marks, boolean wanted) {
    int[] rows = IntStream.range(0, x.length).filter(i -> marks[i] == wanted).toArray();
    float[][] part = Floats.rows(x, rows);
    return new LabelledRows(
        part,
        Arrays.stream(rows).map(i -> labels[i]).toArray(),
        Arrays.stream(rows).map(i -> groups[i]).toArray(),
        classes,
        kernel ->
            x.length > MOST_GRAM_ROWS
                ? kernel.matrix(part)
                : Floats.columns(Floats.rows(kernel(kernel), rows), rows));
  }
}
