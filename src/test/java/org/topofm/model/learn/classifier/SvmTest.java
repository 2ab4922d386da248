package org.topofm.model.learn.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topofm.core.math.Floats;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.Clouds;
import org.topofm.model.learn.InnerFold;
import org.topofm.model.learn.Kernel;
import org.topofm.model.learn.KernelRows;
import org.topofm.model.learn.LabelledRows;
import smile.classification.SVM;
import smile.math.MathEx;
import smile.math.kernel.GaussianKernel;

class SvmTest {

  @Test
  void sharedKernelScoresInnerFoldsAsSeparateFitsDo() {
    LabelledRows plain = Clouds.of(200, 8, 2, 1, 1);
    int[] subjects = IntStream.range(0, 200).map(row -> (int) Math.sqrt(row)).toArray();
    LabelledRows rows =
        new LabelledRows(
            plain.x(),
            plain.labels(),
            subjects,
            2,
            ClassWeights.BALANCED,
            new LabelledRows.Units(subjects, subjects));
    Learner shared = ClassifierType.SVM.learner;
    Learner separate = shared::fit;
    Parameters given = new Parameters(ClassifierType.SVM.defaults(), 0);
    InnerFold held = rows.folds(5, 0).get(0);
    assertThat(shared.heldOut(rows, rows.labels(), given, held))
        .hasSizeGreaterThan(10)
        .containsExactly(separate.heldOut(rows, rows.labels(), given, held), within(1e-3));
  }

  @Test
  void svmHasTheClosedFormMargin() {
    LabelledRows pair =
        Clouds.rows(
            new float[][] {{1, 0}, {3, 0}, {7, 5}}, new int[] {0, 1, 1}, new int[] {0, 1, 2}, 2);
    assertThat(
            Svm.fit(pair, pair.labels(), new Kernel(Kernel.Type.LINEAR, 1, 1), 100)
                .score(new float[][] {{1, 9}, {2, 0}, {5, 0}}))
        .containsExactly(new double[] {-1, 0, 3}, within(1e-3));
  }

  @Test
  void svmAgreesWithSmilesAndWithItsBoundedForm() {
    LabelledRows train = Clouds.of(400, 8, 2, 1, 1);
    float[][] test = Clouds.of(50, 8, 2, 1, 2).x();
    Kernel kernel = new Kernel(Kernel.Type.GAUSSIAN, 1.0 / 8, 1);
    double[] ours = Svm.fit(train, train.labels(), kernel, 1).score(test);
    MathEx.setSeed(1);
    SVM<double[]> smile =
        SVM.fit(
            Floats.widen(train.x()),
            Arrays.stream(train.labels()).map(y -> 2 * y - 1).toArray(),
            new GaussianKernel(2),
            1,
            1e-4,
            10);
    assertThat(ours)
        .containsExactly(
            Arrays.stream(Floats.widen(test)).mapToDouble(smile::score).toArray(), within(0.01));
    for (int keptRows : new int[] {0, 100, 400}) {
      Smo smo = Smo.start(train.labels(), train.weights());
      new WorkingSets(smo, new KernelRows(kernel, train.x(), 400L * keptRows), 64).solve();
      assertThat(smo.violation()).isLessThanOrEqualTo(Smo.TOLERANCE);
      assertThat(Svm.of(smo, train.x(), kernel).score(test)).containsExactly(ours, within(0.003));
    }
  }
}
