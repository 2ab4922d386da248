package org.topofm.input.montage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.topofm.core.Text;

class DenseLayoutTest {
  private static Layout covering(List<String> channels) {
    return Layout.of("full").covering(channels, Montage.of(channels, Map.of()));
  }

  @Test
  void everyTenFiveSiteHasACellAndNamedOnesKeepTheirs() {
    List<String> all = List.copyOf(TenFive.POSITIONS.keySet());
    Layout layout = covering(all);
    assertThat(layout.placed(all)).isEqualTo(all);
    assertThat(layout.cells()).containsAllEntriesOf(Layout.of("full").cells());
    for (String left : all.stream().filter(name -> name.matches("\\D+[13579]h?")).toList()) {
      String right =
          Pattern.compile("\\d")
              .matcher(left)
              .replaceAll(digit -> String.valueOf(Integer.parseInt(digit.group()) + 1));
      assertThat(layout.cell(right))
          .as(right)
          .isEqualTo(layout.cell(left) + 2 * (4 - layout.cell(left) % 9));
    }
  }

  @Test
  void capsOfNamedSitesKeepTheLayout() {
    assertThat(covering(Electrodes.CLINICAL_19)).isEqualTo(Layout.of("full"));
  }

  @Test
  void aDensePatchIsSpreadOverTheGrid() {
    List<String> patch = Text.split("FC1 FCz FC2 FCC1h FCC2h C1 Cz C2", " ");
    Layout layout = covering(patch);
    assertThat(layout.cells().values()).hasSize(8).doesNotHaveDuplicates();
    assertThat(List.of(layout.cell("FC1"), layout.cell("C2"))).containsExactly(0, 80);
  }
}
