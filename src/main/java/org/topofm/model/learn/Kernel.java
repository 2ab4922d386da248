package org.topofm.model.learn;

import java.util.function.ObjIntConsumer;
import org.topofm.core.Keyed;
import org.topofm.core.math.Matrices;

/** A kernel as a function of dot products. */
public record Kernel(Type type, double gamma, int degree) {
  /** a.b, (gamma a.b + 1)^degree, and exp(-gamma |a-b|^2). */
  public enum Type implements Keyed {
    LINEAR,
    POLYNOMIAL,
    GAUSSIAN
  }

  /** The kernel matrix of rows with themselves, from one GEMM. */
  public float[][] matrix(float[][] rows) {
    double[] norms = new double[rows.length];
    return Matrices.symmetric(
        rows,
        (products, i) -> {
          norms[i] = products[i];
          apply(products, i + 1, norms[i], norms);
        });
  }

  /**
   * For each of {@code rows}, the weighted sum of its kernel with every vector. Memory stays
   * bounded.
   */
  public double[] sums(float[][] rows, float[][] vectors, double[] weights) {
    double[] sums = new double[rows.length];
    forEachRow(
        rows,
        vectors,
        Matrices.squaredNorms(vectors),
        (values, r) -> {
          for (int v = 0; v < values.length; v++) {
            sums[r] += weights[v] * values[v];
          }
        });
    return sums;
  }

  /**
   * Passes each row's kernel with every vector, and that row's number, to {@code visitor}. The
   * norms are the vectors', squared.
   */
  void forEachRow(
      float[][] rows, float[][] vectors, double[] norms, ObjIntConsumer<float[]> visitor) {
    Matrices.forEachProduct(
        rows,
        vectors,
        (products, r) -> {
          apply(products, products.length, Matrices.dot(rows[r], rows[r]), norms);
          visitor.accept(products, r);
        });
  }

  private void apply(float[] products, int count, double rowNorm, double[] norms) {
    if (type == Type.GAUSSIAN) {
      for (int j = 0; j < count; j++) {
        products[j] =
            (float) Math.exp(-gamma * Math.max(0, rowNorm + norms[j] - 2.0 * products[j]));
      }
    } else if (type == Type.POLYNOMIAL) {
      for (int j = 0; j < count; j++) {
        products[j] = (float) Math.pow(gamma * products[j] + 1, degree);
      }
    }
  }
}
