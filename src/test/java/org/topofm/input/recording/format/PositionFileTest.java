package org.topofm.input.recording.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Montage;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.table.PositionFile;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Writers;

class PositionFileTest {
  @TempDir Path folder;

  /** E1 at the nose, E2 at the right ear and E3 on top. */
  static List<Path> everyFormat(Path folder) {
    return List.of(
        Writers.text(folder.resolve("p.sfp"), "E1 0 9 0\nE2 9 0 0\nE3 0 0 9\n"),
        Writers.text(
            folder.resolve("p.elc"),
            "NumberPositions= 3\nPositions\n0 9 0\n9 0 0\n0 0 9\nLabels\nE1 E2 E3\n"),
        Writers.text(folder.resolve("p.locs"), "1 0 0.5 E1..\n2 90 0.5 E2..\n3 0 0 E3..\n"),
        Writers.text(
            folder.resolve("p.ced"),
            "Number\tlabels\ttheta\tradius\n1\tE1\t0\t0.5\n2\tE2\t90\t0.5\n3\tE3\t0\t0\n"),
        Writers.text(folder.resolve("spaced.txt"), "name x y z\nE1  0 9 0\nE2  9 0 0\nE3  0 0 9\n"),
        Writers.text(folder.resolve("bare.txt"), "E1 0 9 0\nE2 9 0 0\nE3 0 0 9\n"),
        Writers.text(
            folder.resolve("both.csv"),
            "Name,X,Y,Z,Theta,Phi,Radius\nE1,0,9,0,90,90,9\nE2,9,0,0,90,0,9\nE3,0,0,9,0,0,9\n"),
        Writers.text(
            folder.resolve("angles.csv"),
            "Name,Theta,Phi,Radius\nE1,90,90,1\nE2,90,0,1\nE3,0,0,1\n"),
        Writers.text(
            folder.resolve("p.tsv"),
            "name\tx\ty\tz\nE1\t0\t9\t0\nE2\t9\t0\t0\nE3\t0\t0\t9\nE4\tn/a\tn/a\tn/a\n"));
  }

  @Test
  void everyFormatGivesTheSameDirections() {
    Map<String, Position> expected =
        Map.of(
            "E1", new Position(0, 1, 0), "E2", new Position(1, 0, 0), "E3", new Position(0, 0, 1));
    for (Path file : everyFormat(folder)) {
      Map<String, Position> places = PositionFile.read(file);
      assertThat(places).containsOnlyKeys(expected.keySet());
      expected.forEach(
          (name, place) ->
              assertThat(places.get(name).cosine(place))
                  .as("%s %s", file, name)
                  .isCloseTo(1, within(1e-9)));
    }
  }

  @Test
  void capWithoutNamesGetsMapsFromItsPositions() {
    List<String> labels = IntStream.rangeClosed(1, 19).mapToObj(c -> "E" + c).toList();
    Path file =
        Edf.of(labels, new SyntheticCohort(1, 6, 0, 0, 1).signals(0), 128)
            .write(folder.resolve("a.edf"));
    Montage known = Montage.of(Electrodes.CLINICAL_19, Map.of());
    Path places =
        Writers.text(
            folder.resolve("cap.sfp"),
            IntStream.range(0, 19)
                .mapToObj(
                    c -> {
                      Position place = known.place(Electrodes.CLINICAL_19.get(c));
                      return Text.format(
                          "%s %f %f %f%n", labels.get(c), place.x(), place.y(), place.z());
                    })
                .collect(Collectors.joining()));
    Cli.run("maps --set activity", file, "--out", folder.resolve("maps")).refused("--positions");
    Cli.ok("maps --set activity", file, "--positions", places, "--out", folder.resolve("maps"));
    assertThat(folder.resolve("maps/activity/unlabelled/a-0.png")).isNotEmptyFile();
  }

  @Test
  void noPositionOrTwoForOneNameAreRefused() {
    Map.of(
            "",
            "no name with a position",
            ",1,2,3",
            "no name with a position",
            "E1,1,2,3\nE1,3,2,1",
            "two positions")
        .forEach(
            (rows, cause) ->
                assertThatThrownBy(
                        () ->
                            PositionFile.placement(
                                Writers.text(folder.resolve("p.csv"), "name,x,y,z\n" + rows), ""))
                    .hasMessageContaining(cause));
  }
}
