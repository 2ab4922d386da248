package org.topofm.input.recording.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.topofm.core.Text;

class PlainNumbersTest {
  @Test
  void everyWayOfWritingANumberGivesTheJdksValueToTheLastBit() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(24) - 8);
      String cell = Text.format("%." + random.nextInt(19) + "ffeE".charAt(i % 4), value);
      assertThat(Double.doubleToLongBits(PlainNumbers.parse(cell)))
          .as(cell)
          .isEqualTo(Double.doubleToLongBits(Double.parseDouble(cell)));
    }
  }

  @Test
  void lineIsTakenOnlyIfItIsJustOneRowOfPlainNumbers() {
    double[] row = new double[3];
    for (String line : List.of("1,-2.5,3e2", " 1, -2.5, 300,")) {
      assertThat(PlainNumbers.parse(line, ',', '.', row)).isTrue();
      assertThat(row).containsExactly(1, -2.5, 300);
    }
    for (String line :
        List.of(
            "",
            "1,2",
            "1,2,",
            "1,,3",
            "1,2,3,4",
            "1,2 000,3",
            "1,2,3x",
            "1,2,3e",
            "1,-,3",
            "1.000.000,2,3",
            "1;2;3",
            "#1,2,3",
            "1,2,NaN",
            "1,2,3-4")) {
      assertThat(PlainNumbers.parse(line, ',', '.', row)).as(line).isFalse();
    }
  }

  @Test
  void decimalCommaIsTakenAndAPointIsThenLeftToTheSlowPath() {
    double[] row = new double[2];
    assertThat(PlainNumbers.parse("1383,07692307692301;-2,5", ';', ',', row)).isTrue();
    assertThat(row).containsExactly(1383.07692307692301, -2.5);
    assertThat(PlainNumbers.parse("1.234;2", ';', ',', row)).isFalse();
  }

  @Test
  void onlyQuotesThatChangeNothingAreDropped() {
    assertThat(Cells.unquoted("\"1\",2.5,\"a b\"", ',')).isEqualTo("1,2.5,a b");
    for (String line : List.of("\"1,5\",2", "\"1\",\"2", "\"\",1", "\"a\"\"b\",1", "1\"2\",3")) {
      assertThat(Cells.unquoted(line, ',')).isEqualTo(line);
    }
  }
}
