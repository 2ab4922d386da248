package org.topofm.input.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class RegressorTest {
  private static Cohort cohort(IntFunction<Object> value) {
    return new SyntheticCohort(24, 1, 0, 0, 1).covariate("X", value).cohort();
  }

  private static Regressor read(IntFunction<Object> value) {
    return Regressor.of("x", cohort(value).entries());
  }

  @Test
  void codesAndRepeatedDaysAreCategories() {
    assertThat(read(s -> s % 2 == 0 ? "F" : "m ").levels()).containsExactly("f", "m");
    assertThat(read(s -> 1 + s % 6).levels()).hasSize(6);
    assertThat(read(s -> 101 + 50 * (s % 3) + (s < 9 ? ".0" : "")).levels())
        .containsExactly("101", "151", "201");
    assertThat(read(s -> "2019-03-0" + (1 + s % 5)).levels()).hasSize(5);
  }

  @Test
  void agesTimesAndBirthdaysAreQuantities() {
    assertThat(
            List.of(
                read(s -> 7 + s % 6),
                read(s -> s % 3 + ",5"),
                read(s -> s + ":30"),
                read(s -> 1950 + s + "-01-02")))
        .noneMatch(Regressor::category);
    Regressor hour = read(s -> s + ":30");
    assertThat(hour.values(Traits.NONE.plus(Map.of("X", "9:45")))).containsExactly(9.75);
    assertThat(hour.values(Traits.NONE.plus(Map.of("X", "1970-01-11")))).containsExactly(10);
  }

  @Test
  void gapsSlipsAndNamesAreRefusedByName() {
    Function<IntFunction<Object>, List<String>> problems =
        value -> cohort(value).having(List.of(read(value))).problems();
    assertThat(problems.apply(s -> s == 3 ? "n/a" : 40 + s))
        .singleElement()
        .asString()
        .contains("s0004", "'x' is missing");
    assertThat(problems.apply(s -> s == 3 ? "89+" : 40 + s))
        .singleElement()
        .asString()
        .contains("s0004", "'x' is no number");
    assertThatThrownBy(() -> problems.apply(s -> "note " + s))
        .hasMessageContaining("a value of their own");
    assertThatThrownBy(() -> cohort(s -> s).having(List.of(new Regressor("age", List.of()))))
        .hasMessageContaining("no covariate 'age'", "one of: X");
  }
}
