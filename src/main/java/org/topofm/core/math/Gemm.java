package org.topofm.core.math;

import org.bytedeco.dnnl.global.dnnl;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * The product of two float32 matrices, on the calling thread, once that has called {@link
 * Matrices#useThreads}. oneDNN computes it where it is at hand, because it knows newer processors,
 * and OpenBLAS elsewhere.
 */
public final class Gemm {
  /** Only ND4J's CPU backend can hold oneDNN to one thread. */
  private static final boolean BY_ONE_DNN = OneDnn.available() && Matrices.nd4jIsOnCpu();

  static {
    openblas_nolapack.blas_set_num_threads(1);
  }

  private Gemm() {}

  /**
   * A matrix in row-major order, which starts at {@code offset}, and is used as it is or
   * transposed.
   */
  public record Matrix(
      NativeFloats values, long offset, int rows, int columns, boolean transposed) {
    public Matrix(NativeFloats values, long offset, int rows, int columns) {
      this(values, offset, rows, columns, false);
    }

    public Matrix transpose() {
      return new Matrix(values, offset, rows, columns, !transposed);
    }

    private byte letter() {
      return (byte) (transposed ? 'T' : 'N');
    }

    private int code() {
      return transposed ? openblas_nolapack.CblasTrans : openblas_nolapack.CblasNoTrans;
    }
  }

  /** Writes a x b into {@code result}, in row-major order from {@code offset} on. */
  public static void multiply(Matrix a, Matrix b, NativeFloats result, long offset) {
    int m = a.transposed ? a.columns : a.rows;
    int k = a.transposed ? a.rows : a.columns;
    int n = b.transposed ? b.rows : b.columns;
    FloatPointer left = a.values.at(a.offset);
    FloatPointer right = b.values.at(b.offset);
    FloatPointer product = result.at(offset);
    if (!BY_ONE_DNN) {
      openblas_nolapack.cblas_sgemm(
          openblas_nolapack.CblasRowMajor,
          a.code(),
          b.code(),
          m,
          n,
          k,
          1,
          left,
          a.columns,
          right,
          b.columns,
          0,
          product,
          n);
    } else if (dnnl.dnnl_sgemm(
            a.letter(), b.letter(), m, n, k, 1, left, a.columns, right, b.columns, 0, product, n)
        != dnnl.dnnl_success) {
      throw new IllegalStateException(
          "oneDNN could not multiply " + m + " x " + k + " by " + k + " x " + n);
    }
  }
}
