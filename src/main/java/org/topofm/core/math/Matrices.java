package org.topofm.core.math;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ObjIntConsumer;
import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.concurrency.AffinityManager;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;
import org.topofm.core.LoadFailure;

/** Dot products between rows, and the loading of ND4J and copies to and from its arrays. */
public final class Matrices {
  /** Rows a GEMM call takes. It is fixed, so sums do not depend on the thread count. */
  private static final int TILE = 384;

  /** Below this many multiplications a native call costs more than it saves. */
  private static final long SMALL = 1 << 20;

  static {
    // JavaCPP otherwise caps native memory by the heap size, and reads /proc on each allocation.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxphysicalbytes", "0");
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxbytes", "0");
  }

  private static final Queue<Tiles> IDLE = new ConcurrentLinkedQueue<>();

  private static boolean loaded;
  private static @Nullable LoadFailure failure;

  private Matrices() {}

  /** Loads ND4J, or says what this system lacks for it. */
  public static synchronized void load() {
    if (!loaded && failure == null) {
      try {
        // The process-wide pools stay at one thread: the work is split among Java threads instead.
        Nd4j.getEnvironment().setMaxThreads(1);
        Nd4j.getEnvironment().setMaxMasterThreads(1);
        Nd4j.factory().blas().setMaxThreads(1);
        loaded = true;
      } catch (LinkageError e) {
        // Only the first attempt tells why.
        failure = LoadFailure.of("ND4J", e);
      }
    }
    if (failure != null) {
      throw failure.error();
    }
  }

  static boolean nd4jIsOnCpu() {
    load();
    return Nd4j.getEnvironment().isCPU();
  }

  /** Sets how many OpenMP threads the calling thread's convolutions and products use. */
  public static void useThreads(int threads) {
    load();
    NativeOpsHolder.getInstance().getDeviceNativeOps().setOmpNumThreads(threads);
  }

  /** The dot product of every row with every row. */
  public static float[][] gram(float[][] rows) {
    return symmetric(rows, (products, i) -> {});
  }

  /**
   * As {@link #gram}. Only the lower triangle is computed, and {@code change} may rewrite each
   * row's part of it, in order.
   */
  public static float[][] symmetric(float[][] rows, ObjIntConsumer<float[]> change) {
    float[][] result = new float[rows.length][];
    multiply(
        rows,
        rows,
        true,
        (products, i) -> {
          change.accept(products, i);
          result[i] = products;
        });
    mirror(result);
    return result;
  }

  /**
   * Passes the products of each row of {@code a} with all of {@code b}, and that row's number, to
   * {@code visitor}.
   */
  public static void forEachProduct(float[][] a, float[][] b, ObjIntConsumer<float[]> visitor) {
    multiply(a, b, false, visitor);
  }

  private static void multiply(
      float[][] a, float[][] b, boolean lowerOnly, ObjIntConsumer<float[]> visitor) {
    if (a.length == 0 || (long) a.length * b.length * a[0].length < SMALL) {
      for (int i = 0; i < a.length; i++) {
        float[] row = new float[b.length];
        for (int j = 0; j < (lowerOnly ? i + 1 : b.length); j++) {
          row[j] = (float) dot(a[i], b[j]);
        }
        visitor.accept(row, i);
      }
      return;
    }
    useThreads(1);
    Tiles tiles = Objects.requireNonNullElseGet(IDLE.poll(), Tiles::new);
    try {
      for (int from = 0; from < a.length; from += TILE) {
        int to = Math.min(a.length, from + TILE);
        float[][] products =
            tiles.products(Arrays.copyOfRange(a, from, to), b, lowerOnly ? to : b.length);
        for (int i = from; i < to; i++) {
          visitor.accept(products[i - from], i);
        }
      }
    } finally {
      IDLE.add(tiles);
    }
  }

  /**
   * One thread's native memory. It is kept, since glibc does not reuse aligned blocks that were
   * freed.
   */
  private static final class Tiles {
    private final NativeFloats left = new NativeFloats();
    private final NativeFloats right = new NativeFloats();
    private final NativeFloats result = new NativeFloats();

    /** The products of each row of {@code a} with the first {@code width} rows of {@code b}. */
    float[][] products(float[][] a, float[][] b, int width) {
      float[][] products = new float[a.length][b.length];
      Gemm.Matrix rows = copy(a, 0, a.length, left);
      for (int from = 0; from < width; from += 2 * TILE) {
        int count = Math.min(2 * TILE, width - from);
        Gemm.multiply(
            rows,
            copy(b, from, count, right).transpose(),
            result.reserve((long) a.length * count),
            0);
        for (int i = 0; i < a.length; i++) {
          result.get(i * count, products[i], from, count);
        }
      }
      return products;
    }

    private static Gemm.Matrix copy(float[][] rows, int from, int count, NativeFloats target) {
      int columns = rows[0].length;
      target.reserve((long) count * columns);
      for (int i = 0; i < count; i++) {
        target.put(i * columns, rows[from + i], 0, columns);
      }
      return new Gemm.Matrix(target, 0, count, columns);
    }
  }

  public static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }

  /** Each row's dot product with itself. */
  public static double[] squaredNorms(float[][] rows) {
    return Arrays.stream(rows).mapToDouble(row -> dot(row, row)).toArray();
  }

  /** Copies the lower triangle over the upper one, in blocks that fit the processor's cache. */
  private static void mirror(float[][] matrix) {
    for (int block = 0; block < matrix.length; block += 16) {
      for (int j = 0; j < Math.min(matrix.length, block + 16); j++) {
        for (int i = Math.max(block, j + 1); i < Math.min(matrix.length, block + 16); i++) {
          matrix[j][i] = matrix[i][j];
        }
      }
    }
  }

  /** The host memory of a whole array, brought up to date from a GPU if there is one. */
  public static FloatBuffer forReading(INDArray array) {
    Nd4j.getExecutioner().commit();
    Nd4j.getAffinityManager().ensureLocation(array, AffinityManager.Location.HOST);
    return new FloatPointer(array.data().addressPointer())
        .capacity(array.length())
        .limit(array.length())
        .asBuffer();
  }

  /** The host memory of a whole array, marked as newer than any copy on a GPU. */
  public static FloatBuffer forWriting(INDArray array) {
    FloatBuffer buffer = forReading(array);
    Nd4j.getAffinityManager().tagLocation(array, AffinityManager.Location.HOST);
    return buffer;
  }
}
