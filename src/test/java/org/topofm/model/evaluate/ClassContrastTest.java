package org.topofm.model.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Test;
import org.topofm.core.Workers;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.model.design.Design;
import org.topofm.model.design.Designs;
import org.topofm.model.design.Member;

class ClassContrastTest {
  private static final Workers WORKERS = new Workers(2);

  /**
   * Unbalanced with a noisier minority, paired, confounded with sites, partly paired, three
   * classes, and controls once beside patients twice.
   */
  private static Design design(int kind) {
    List<Member> members = new ArrayList<>();
    int[] labels = new int[36];
    for (int u = 0; u < 36; u++) {
      labels[u] =
          kind == 5
              ? (u < 12 ? 0 : 1 + u % 2)
              : kind == 0
                  ? (u < 9 ? 1 : 0)
                  : kind == 2 ? (u < 14 || u > 31 ? 1 : 0) : u % (kind == 4 ? 3 : 2);
      int group = kind == 1 || (kind == 3 && u < 16) || (kind == 5 && u >= 12) ? u / 2 : 100 + u;
      members.add(Designs.member(u, group, kind == 2 && u < 18 ? "north" : "south", group, false));
    }
    return Designs.of(kind >= 4 ? List.of("a", "b", "c") : List.of("a", "b"), members, labels);
  }

  /**
   * Correlated columns, with a level for each subject and each site. The first column has the
   * effect.
   */
  private static double[][] values(Design design, double effect, long seed) {
    Random random = Seeds.random(seed);
    double[] people = DoubleStream.generate(random::nextGaussian).limit(200).toArray();
    boolean unbalanced = Arrays.stream(design.labels(design.all())).sum() == 9;
    return Arrays.stream(design.all())
        .mapToObj(
            row -> {
              Member each = design.member(row);
              double level = people[each.group()] + (each.batch().equals("north") ? 5 : 0);
              double spread = unbalanced && design.label(row) == 1 ? 1.3 : 1;
              return IntStream.range(0, 30)
                  .mapToDouble(
                      c ->
                          level
                              + spread * random.nextGaussian()
                              + (c == 0 && design.label(row) == 1 ? effect : 0))
                  .toArray();
            })
        .toArray(double[][]::new);
  }

  private static List<Integer> marked(int kind, double effect, long seed) {
    Design design = design(kind);
    return new ClassContrast(design, values(design, effect, seed))
        .test(seed, new Workers(1)).stream()
            .flatMap(
                result ->
                    Arrays.stream(Indices.where(30, c -> result.p()[c] <= ClassContrast.LEVEL))
                        .boxed())
            .distinct()
            .toList();
  }

  @Test
  void nullCohortsAreRarelyMarked() {
    assertThat(
            WORKERS.map(200, c -> marked(c % 6, 0, c)).stream()
                .filter(marks -> !marks.isEmpty())
                .count())
        .isBetween(2L, 14L);
  }

  @Test
  void plantedColumnIsMarkedInEveryDesign() {
    for (int kind = 0; kind < 6; kind++) {
      assertThat(marked(kind, 4, 1)).as("design " + kind).contains(0).hasSizeLessThan(3);
    }
  }

  @Test
  void effectsFollowFromTheTextbookStatistics() {
    for (int kind : new int[] {0, 1}) {
      Design design = design(kind);
      double[][] values = values(design, 1, 3);
      IntFunction<double[]> ofClass =
          label ->
              IntStream.range(0, 36)
                  .filter(u -> design.label(u) == label)
                  .mapToDouble(u -> values[u][0])
                  .toArray();
      double[] a = ofClass.apply(0);
      double[] b = ofClass.apply(1);
      double expected =
          kind == 1
              ? new TTest().pairedT(b, a) / Math.sqrt(18)
              : new TTest().homoscedasticT(b, a) * Math.sqrt(1.0 / 9 + 1.0 / 27) * (1 - 3.0 / 135);
      assertThat(new ClassContrast(design, values).test(1, WORKERS).get(0).effects()[0])
          .isCloseTo(expected, within(1e-9));
    }
  }

  @Test
  void controlsAreSetAgainstPatientsWhoComeTwice() {
    Design design = design(5);
    double[][] values = values(design, 0, 1);
    Arrays.stream(design.all())
        .filter(row -> design.label(row) > 0)
        .forEach(row -> values[row][0] += 10);
    assertThat(new ClassContrast(design, values).test(1, WORKERS).get(0).p()[0]).isEqualTo(0.001);
  }

  @Test
  void classesThatAreBatchesAreUntested() {
    List<Member> members =
        IntStream.range(0, 20)
            .mapToObj(s -> Designs.member(s, s, "site" + s % 2, s, false))
            .toList();
    Design design =
        Designs.of(List.of("a", "b"), members, IntStream.range(0, 20).map(s -> s % 2).toArray());
    assertThat(new ClassContrast(design, values(design, 4, 1)).test(1, WORKERS).get(0).p())
        .containsOnly(Double.NaN);
  }
}
