package org.topofm.table.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cli.Main;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;

class ExportTest {
  @TempDir Path folder;

  @Test
  void everyExportHoldsTheSameRows() throws IOException {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(2, 10, 2, 0, 1));
    String flags = "--set katz,hurst --weights untrained --out";
    for (String format : List.of("npy", "csv", "tsv", "mat")) {
      Cli.ok("embed", data, flags, folder.resolve("e." + format));
    }
    float[][] rows = Tables.npy(folder.resolve("e.npy"));
    assertThat(rows).hasDimensions(4, 1024);
    assertThat(Files.readAllLines(folder.resolve("e.rows.csv")))
        .startsWith(
            "subject,label,recording,segment,start,weights_saw,batch,day of"
                + " recording,equipment,file format,filter settings",
            "s0001,case,s0001,0,0,false,part1,2020-01-01,,edf,")
        .hasSize(5);
    assertThat(Tables.read(folder.resolve("e.columns.csv")).get(515))
        .containsEntry("column", "hurst.pool5-3");
    assertThat(Float.parseFloat(Tables.read(folder.resolve("e.csv")).get(3).get("hurst.pool5-3")))
        .isEqualTo(rows[3][515]);
    assertThat(
            Float.parseFloat(Files.readAllLines(folder.resolve("e.tsv")).get(3).split("\t")[515]))
        .isEqualTo(rows[3][515]);
    try (MatFile mat = Mat5.readFromFile(folder.resolve("e.mat").toFile())) {
      assertThat(mat.getMatrix("embeddings").getFloat(3, 515)).isEqualTo(rows[3][515]);
    }
    assertThat(Tables.json(folder.resolve("e.provenance.json")).at("/network/weights").asText())
        .isEqualTo("untrained");

    Cli.ok("embed --per subject", data, flags, folder.resolve("s.npy"));
    assertThat(Tables.npy(folder.resolve("s.npy"))[1][515])
        .isCloseTo((rows[2][515] + rows[3][515]) / 2, within(1e-5f));
    Cli.ok("maps", data, "--set katz --out", folder.resolve("maps"));
    Cli.ok("embed", folder.resolve("maps"), "--weights untrained --out", folder.resolve("i.npy"));
    assertThat(Tables.error(Tables.npy(folder.resolve("i.npy"))[3], Arrays.copyOf(rows[3], 512)))
        .isLessThan(1e-5);
    assertThat(Tables.read(folder.resolve("i.rows.csv")).get(3))
        .containsEntry("subject", "s0002")
        .containsEntry("label", "control")
        .containsEntry("segment", "1");
  }

  @Test
  @Tag("long")
  void shardsRunAtOnceSurviveKillAndEqualOneRun() throws Exception {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(10, 20, 2, 0, 1));
    Path cache = folder.resolve("cache");
    IntFunction<ProcessBuilder> shard =
        number ->
            Cli.process(
                    "-Xmx1g",
                    Main.class,
                    "embed",
                    data,
                    "--set time --weights untrained --threads 1 --shard",
                    number + "/2",
                    "--cache",
                    cache,
                    "--out",
                    folder.resolve(number + ".csv"))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    Process killed = shard.apply(1).start();
    while (killed.isAlive() && !Files.exists(cache.resolve("v1/embeddings"))) {
      Thread.sleep(5);
    }
    killed.destroyForcibly().waitFor();
    assertThat(folder.resolve("1.csv")).doesNotExist();
    for (Process process : List.of(shard.apply(1).start(), shard.apply(2).start())) {
      assertThat(process.waitFor()).isZero();
    }

    Cli.ok(
        "embed",
        data,
        "--set time --weights untrained --cache none --out",
        folder.resolve("single.csv"));
    assertThat(
            Stream.of("1.csv", "2.csv")
                .map(name -> Tables.read(folder.resolve(name)))
                .peek(rows -> assertThat(rows).hasSize(20))
                .flatMap(List::stream)
                .collect(Collectors.toSet())
                .equals(Set.copyOf(Tables.read(folder.resolve("single.csv")))))
        .isTrue();
    assertThat(
            Cli.ok(
                    "embed",
                    data,
                    "--set time --weights untrained --cache",
                    cache,
                    "--out",
                    folder.resolve("joined.csv"))
                .err())
        .contains("embedding: 0 maps");
    assertThat(folder.resolve("joined.csv")).hasSameBinaryContentAs(folder.resolve("single.csv"));
  }
}
