package org.topofm.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.model.learn.Clouds;
import org.topofm.model.learn.classifier.Calibration;
import org.topofm.model.learn.classifier.Classifier;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.learn.step.Standardisation;
import org.topofm.support.Tables;
import smile.base.svm.LASVM;
import smile.math.kernel.MercerKernel;

/**
 * Ten folds of the medium Gaussian SVM on 3,072 embedding columns, beside scikit-learn and Smile's
 * solver.
 */
final class SvmBench {
  private SvmBench() {}

  /** Smile's solver on the same fast kernel matrix: a row is its number. */
  private record Lookup(float[][] kernel) implements MercerKernel<Integer> {
    @Override
    public double k(Integer a, Integer b) {
      return kernel[a][b];
    }

    @Override
    public double[] kg(Integer a, Integer b) {
      return new double[] {k(a, b)};
    }

    @Override
    public MercerKernel<Integer> of(double[] parameters) {
      return this;
    }

    @Override
    public double[] hyperparameters() {
      return new double[0];
    }

    @Override
    public double[] lo() {
      return new double[0];
    }

    @Override
    public double[] hi() {
      return new double[0];
    }
  }

  static void run(Bench bench) throws IOException {
    Path file = bench.folder().resolve("svm.npy");
    bench.topofm(
        "embed",
        bench.data(),
        "--set time --precision int8 --weights",
        bench.weights(),
        "--out",
        file);
    float[][] x = Tables.npy(file);
    List<String> labels =
        Tables.read(bench.folder().resolve("svm.rows.csv")).stream()
            .map(row -> row.get("label"))
            .toList();
    int[] y = labels.stream().mapToInt(label -> label.equals(labels.get(0)) ? 1 : 0).toArray();
    int[] right = new int[10];
    Runnable folds =
        () ->
            new Workers(bench.cores())
                .forEach(
                    10,
                    fold -> {
                      int[] train =
                          IntStream.range(0, y.length).filter(row -> row % 10 != fold).toArray();
                      int[] test =
                          IntStream.range(0, y.length).filter(row -> row % 10 == fold).toArray();
                      Standardisation transform = Standardisation.of(Floats.rows(x, train));
                      double[][] scores =
                          Classifier.of(ClassifierType.SVM)
                              .fit(
                                  Clouds.rows(
                                      transform.apply(Floats.rows(x, train)),
                                      Arrays.stream(train).map(row -> y[row]).toArray(),
                                      train,
                                      2),
                                  Calibration.NONE,
                                  count -> List.of(),
                                  0,
                                  Listener.LOG)
                              .scores(transform.apply(Floats.rows(x, test)));
                      right[fold] =
                          (int)
                              IntStream.range(0, test.length)
                                  .filter(i -> Model.predicted(scores[i]) == y[test[i]])
                                  .count();
                    });
    folds.run();
    double ours = Bench.seconds(folds);
    Bench.Run peer =
        bench.python("sklearn_svm.py", file, bench.folder().resolve("svm.rows.csv"), bench.cores());
    Bench.report(
        "ten-fold SVM on " + x.length + " x " + x[0].length + ": scikit-learn / topofm",
        "s",
        peer.figure(),
        ours);
    System.out.println(
        "  rows right: scikit-learn "
            + peer.output().lines().findFirst().orElseThrow()
            + ", topofm "
            + Arrays.stream(right).sum());
    Bench.report(
        "  one fold-core: Smile's solver alone, one pass / all of topofm",
        "s",
        smile(x, y),
        ours * bench.cores() / 10);
  }

  private static double smile(float[][] x, int[] y) {
    float[][] z = Standardisation.of(x).apply(x);
    float[][] kernel = Matrices.gram(z);
    double[] norms = Matrices.squaredNorms(z);
    for (int i = 0; i < z.length; i++) {
      for (int j = 0; j < z.length; j++) {
        kernel[i][j] = (float) Math.exp((2 * kernel[i][j] - norms[i] - norms[j]) / z[0].length);
      }
    }
    Integer[] train =
        IntStream.range(0, y.length).filter(row -> row % 10 != 0).boxed().toArray(Integer[]::new);
    Runnable fit =
        () ->
            new LASVM<>(new Lookup(kernel), 1, 1e-3)
                .fit(train, Arrays.stream(train).mapToInt(row -> 2 * y[row] - 1).toArray(), 1);
    fit.run();
    return Bench.seconds(fit);
  }
}
