package org.topofm.core.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CsvTest {

  @Test
  void formulasStayTextAndComeBack() {
    for (String text : List.of("=1+1", "+x", "-x", "@x", "'=x")) {
      assertThat(Csv.cell(text)).isEqualTo("'" + text);
      assertThat(Csv.text(Csv.cell(text))).isEqualTo(text);
    }
    assertThat(Csv.cell(-1.5)).isEqualTo("-1.5");
  }
}
