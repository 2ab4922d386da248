package org.topofm.model.evaluate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.topofm.model.design.Design;
import org.topofm.model.design.Designs;
import org.topofm.model.design.Member;

class ProtocolTest {
  /** Subjects with 2 to 6 segments in two batches; the last two share a group. */
  private static Design rows(int subjects, long seed) {
    Random random = new Random(seed);
    List<Member> members =
        IntStream.range(0, subjects)
            .mapToObj(
                s -> Designs.member(s, s, "part" + s / 2 % 2, Math.min(s, subjects - 2), false))
            .toList();
    return Designs.cut(
        Designs.of(
            List.of("a", "b"), members, IntStream.range(0, subjects).map(s -> s % 2).toArray()),
        s -> 2 + random.nextInt(5));
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"TEST_COHORT", "LEAVE_ONE_RUN_OUT"})
  void noSubjectIsOnBothSidesUnlessTheProtocolSaysSo(ProtocolKind kind) {
    Protocol protocol = Protocol.of(kind).withRepeats(2);
    for (int seed = 0; seed < 30; seed++) {
      Design rows = rows(12 + seed, seed);
      List<Split> splits = protocol.splits(rows, seed);
      for (Split split : splits) {
        assertThat(split.train()).doesNotContain(split.test());
      }
      assertThat(
              splits.stream()
                  .allMatch(
                      split ->
                          Collections.disjoint(
                              Arrays.stream(rows.groups(split.train())).boxed().toList(),
                              Arrays.stream(rows.groups(split.test())).boxed().toList())))
          .isEqualTo(protocol.bySubject());
      if (!kind.key().matches(".*holdout|within.*")) {
        assertThat(
                splits.stream()
                    .filter(split -> split.repeat() == 1)
                    .flatMapToInt(split -> Arrays.stream(split.test()))
                    .sorted()
                    .toArray())
            .isEqualTo(rows.internal());
      }
    }
  }

  @Test
  void orderedHoldOutTestsTheEndOfEachClass() {
    Design rows = rows(21, 1);
    assertThat(
            Arrays.stream(
                    new Protocol(ProtocolKind.SUBJECT_HOLDOUT, 0, 1, 0.2, true, false)
                        .splits(rows, 5)
                        .get(0)
                        .test())
                .mapToObj(row -> rows.member(row).subject())
                .distinct())
        .as("s19 and s20 are the one group with both classes, which therefore trains")
        .containsExactly("s15", "s16", "s17", "s18");
  }

  @Test
  void leakyProtocolsNeverBorrowTheHeadlinesName() {
    assertThat(new Protocol(ProtocolKind.SUBJECT_KFOLD, 10, 1, 0, false, true).name())
        .startsWith("leaky")
        .doesNotContain("subject-kfold");
  }
}
