package org.topofm.input.montage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topofm.core.Remarks;
import org.topofm.core.Text;

class PlacementTest {
  /** Numbered electrodes at the clinical places. */
  private static Map<String, Position> cap() {
    Map<String, Position> cap = new TreeMap<>();
    Electrodes.CLINICAL_19.forEach(
        name -> cap.put("E" + (cap.size() + 1), TenFive.POSITIONS.get(name)));
    return cap;
  }

  /** The 48 ways to swap and mirror axes are a group, so these are all the ways to write a head. */
  private static void assertRecovered(Map<String, Position> head) {
    assertThat(Axes.ALL).hasSize(48);
    for (Axes axes : Axes.ALL) {
      Placement found =
          Placement.oriented("a test", Placement.along(axes, head).places(), Optional.empty());
      head.forEach(
          (name, place) ->
              assertThat(found.places().get(name).cosine(place))
                  .as("%s %s", axes, name)
                  .isGreaterThan(0.999));
      assertThat(found.notes()).noneMatch(Remarks::warns);
    }
  }

  @Test
  void fiducialsOrientANumberedCap() {
    Map<String, Position> head = cap();
    head.putAll(
        Map.of(
            "Nasion",
            new Position(0, 1, 0),
            "LeftEar",
            new Position(-1, 0, 0),
            "RPA",
            new Position(1, 0, 0)));
    assertRecovered(head);
  }

  @Test
  void namesOrientACapInAnySpelling() {
    assertRecovered(
        Electrodes.CLINICAL_19.stream()
            .collect(Collectors.toMap(Text::lower, TenFive.POSITIONS::get)));
  }

  @Test
  void withoutLandmarksOnlyStatedAxesAreQuiet() {
    assertThat(Placement.oriented("a test", cap(), Optional.empty()).notes())
        .singleElement()
        .matches(Remarks::warns);
    Placement stated =
        Placement.oriented("a test", Map.of("E1", new Position(3, 2, 1)), Optional.of(Axes.ALS));
    assertThat(stated).isEqualTo(new Placement(Map.of("E1", new Position(-2, 3, 1)), List.of()));
  }

  @Test
  void namesBesideTheWrongPlacesAreRefused() {
    Map<String, Position> shifted = new TreeMap<>();
    List<String> names = Electrodes.CLINICAL_19;
    IntStream.range(0, 19)
        .forEach(
            c -> shifted.put(names.get(c), TenFive.POSITIONS.get(names.get((7 * c + 3) % 19))));
    assertThatThrownBy(() -> Placement.oriented("cap.elc", shifted, Optional.empty()))
        .hasMessageContainingAll("cap.elc", "--axes");
  }
}
