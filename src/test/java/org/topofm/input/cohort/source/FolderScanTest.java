package org.topofm.input.cohort.source;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.support.Archives;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Writers;

/** Archives, folders of channels, and files that are no recordings. */
class FolderScanTest {
  @TempDir Path folder;

  @Test
  void folderOfZipsIsClassPerZip() throws IOException {
    Archives.zip(
        folder.resolve("case.zip"),
        Map.of("wrap/a.csv", CohortFiles.csv(1), "wrap/b.csv", CohortFiles.csv(2)));
    Archives.zip(
        folder.resolve("well.zip"),
        Map.of("c.csv", CohortFiles.csv(3), "__MACOSX/._c.csv", new byte[1]));
    assertThat(CohortFiles.people(Cli.ok("inspect --json --rate 128", folder)))
        .containsExactly("a case", "b case", "c well");
    assertThat(Cli.run("inspect", folder).err())
        .contains(folder.resolve("well.zip/c.csv") + ": the file gives no sampling rate")
        .doesNotContain("unpacked");
    try (Stream<Path> left = Files.list(folder)) {
      assertThat(left).hasSize(2);
    }
  }

  @Test
  void zipMayBeTheWholeCohortAndHoldGzip() throws IOException {
    byte[] packed = Files.readAllBytes(Archives.gzip(folder.resolve("b.gz"), CohortFiles.csv(2)));
    Path zip =
        Archives.zip(
            folder.resolve("all.zip"), Map.of("x/a.csv", CohortFiles.csv(1), "y/b.csv.gz", packed));
    assertThat(CohortFiles.people(Cli.ok("inspect --json --rate 128", zip)))
        .containsExactly("a x", "b y");
  }

  @Test
  void archivesStayWithinTheirLimits() {
    Cli.run(
            "inspect",
            Archives.zip(folder.resolve("out.zip"), Map.of("../a.csv", CohortFiles.csv(1))))
        .refused("out.zip", "points outside");
    Cli.run("inspect", Archives.gzip(folder.resolve("big.edf.gz"), new byte[100 << 20]))
        .refused("big.edf.gz", "200 times");
    Cli.run("inspect", Writers.text(folder.resolve("cut.zip"), "PK")).refused("cut.zip", "damaged");
  }

  @Test
  void everyFileThatIsPassedOverIsNamed() {
    CohortFiles.edfs(folder, "x/a.edf", "y/b.edf");
    new Edf(1, 1).annotations().write(folder.resolve("x/a-Hypnogram.edf"));
    Archives.zip(folder.resolve("backup.zip"), Map.of("x/a.edf", new byte[1]));
    Stream.of("x/photo.jpg", "y/c.xdf", "y/d.mff/info.txt", "y/.hidden")
        .forEach(name -> Writers.text(folder.resolve(name), "some"));
    Cli result = Cli.ok("inspect --json", folder);
    assertThat(CohortFiles.people(result)).containsExactly("a x", "b y");
    assertThat(result.err())
        .contains(
            "a-Hypnogram.edf",
            "backup.zip",
            "photo.jpg",
            ".hidden",
            "read_raw_xdf",
            "read_raw_egi");
  }

  @Test
  void folderOfChannelFilesIsOneRecording() {
    for (String recording : List.of("AD/closed/p1", "AD/open/p1", "AD/open/p3", "well/open/p2")) {
      double[][] values = CohortFiles.values(recording.hashCode());
      for (int c = 0; c < values.length; c++) {
        Writers.text(
            folder.resolve(recording).resolve(CohortFiles.NAMES.get(c) + ".txt"),
            Writers.lines(new double[][] {values[c]}, ",", false));
      }
    }
    String command = "inspect --json --rate 128 --channels-in files";
    assertThat(CohortFiles.people(Cli.ok(command, folder)))
        .containsExactly("p1 AD", "p1 AD", "p3 AD", "p2 well");
    assertThat(CohortFiles.people(Cli.ok(command, folder, "--include */open")))
        .containsExactly("p1 AD", "p3 AD", "p2 well");
    assertThat(
            Cli.ok(command, folder.resolve("AD/open/p1"))
                .json()
                .get("channels")
                .findValuesAsText("electrode"))
        .containsExactly("Cz", "Fz", "Pz");
  }

  @Test
  void driftingClocksAreOneRateAndOtherUnitsWarn() {
    for (int i = 0; i < 3; i++) {
      double gain = i == 2 ? 1e-3 : 1;
      double[][] values =
          Arrays.stream(CohortFiles.values(i))
              .map(x -> Arrays.stream(x).map(value -> value * gain).toArray())
              .toArray(double[][]::new);
      Writers.npy(folder.resolve(i + ".npy"), values, false, LITTLE_ENDIAN);
    }
    String rows = "path,rate\n0.npy,128\n1.npy,128\n2.npy,";
    String command = "features --set activity --channels Fz,Cz,Pz --out";
    assertThat(
            Cli.ok(
                    command,
                    folder.resolve("f.csv"),
                    Writers.text(folder.resolve("m.csv"), rows + "128.1"))
                .err())
        .contains("amplitude of 2 is", "units");
    Cli.run(command, folder.resolve("f.csv"), Writers.text(folder.resolve("m.csv"), rows + "128.3"))
        .refused("--resample");
  }
}
