package org.topofm.core.math;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.util.MathArrays;
import smile.math.MathEx;

/**
 * Principal components by power iteration on the Gram matrix. A library's PCA would take the
 * columns' covariance, which is far larger for embeddings, or need LAPACK for a mere picture.
 */
public final class PrincipalComponents {
  /** Two axes that this many steps do not tell apart hold nearly the same variance. */
  private static final int MOST_STEPS = 500;

  private static final double SETTLED = 1e-6;

  private PrincipalComponents() {}

  /** Each centred row's first {@code count} components. */
  public static float[][] of(float[][] rows, int count) {
    double[][] gram = Floats.widen(Matrices.gram(rows));
    float[][] components = new float[rows.length][count];
    for (int c = 0; c < count; c++) {
      double[] scores = leading(gram, Seeds.random(c));
      for (int i = 0; i < rows.length; i++) {
        components[i][c] = (float) scores[i];
        for (int j = 0; j < rows.length; j++) {
          gram[i][j] -= scores[i] * scores[j];
        }
      }
    }
    return components;
  }

  /** The first eigenvector, as long as the root of its eigenvalue. */
  private static double[] leading(double[][] gram, Random random) {
    double[] axis = random.doubles(gram.length, -1, 1).toArray();
    double eigenvalue = 0;
    double moved = 1;
    for (int step = 0; step < MOST_STEPS && moved > SETTLED; step++) {
      double[] last = axis;
      double[] image = Arrays.stream(gram).mapToDouble(row -> MathEx.dot(row, last)).toArray();
      eigenvalue = MathEx.norm(image);
      if (eigenvalue == 0) {
        return image;
      }
      axis = MathArrays.scale(1 / eigenvalue, image);
      moved = MathArrays.distance(axis, last);
    }
    return MathArrays.scale(Math.sqrt(eigenvalue), axis);
  }
}
