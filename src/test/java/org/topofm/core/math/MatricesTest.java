package org.topofm.core.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MatricesTest {

  @Test
  void productsEqualPlainSums() {
    Random random = new Random(1);
    float[][] a =
        IntStream.range(0, 500)
            .mapToObj(i -> Floats.narrow(random.doubles(70).toArray()))
            .toArray(float[][]::new);
    float[][] gram = Matrices.gram(a);
    List<float[]> products = new ArrayList<>();
    Matrices.forEachProduct(a, Arrays.copyOf(a, 77), (row, i) -> products.add(row));
    for (int i = 0; i < a.length; i += 7) {
      for (int j = 0; j < a.length; j += 5) {
        assertThat((double) gram[i][j]).isCloseTo(Matrices.dot(a[i], a[j]), within(1e-4));
        assertThat((double) products.get(i)[j % 77])
            .isCloseTo(Matrices.dot(a[i], a[j % 77]), within(1e-4));
      }
    }
  }
}
