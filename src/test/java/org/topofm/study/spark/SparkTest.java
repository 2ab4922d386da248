package org.topofm.study.spark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.network.engine.Host;
import org.topofm.support.Archives;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class SparkTest {
  @TempDir Path folder;

  /** A file system under another scheme, so that the job cannot read its recordings in place. */
  public static final class Elsewhere extends org.apache.hadoop.fs.RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("elsewhere:///");
    }

    @Override
    public org.apache.hadoop.fs.RemoteIterator<org.apache.hadoop.fs.LocatedFileStatus>
        listLocatedStatus(org.apache.hadoop.fs.Path folder) throws IOException {
      return org.apache.hadoop.util.functional.RemoteIterators.remoteIteratorFromIterable(
          Arrays.stream(listStatus(folder))
              .map(
                  file ->
                      new org.apache.hadoop.fs.LocatedFileStatus(
                          file.getLen(),
                          file.isDirectory(),
                          1,
                          1,
                          0,
                          0,
                          null,
                          "",
                          "",
                          null,
                          file.getPath(),
                          false,
                          false,
                          false,
                          null))
              .toList());
    }
  }

  private static Cli submit(Object... parts) {
    System.setProperty("spark.hadoop.fs.elsewhere.impl", Elsewhere.class.getName());
    try {
      return Cli.submit(parts);
    } finally {
      System.clearProperty("spark.hadoop.fs.elsewhere.impl");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void colonsInNamesAreNoObstacle() throws IOException {
    Path data = Writers.cohort(folder.resolve("at 10:30"), new SyntheticCohort(4, 10, 1, 0, 1));
    Files.move(data.resolve("case_part1/s0001.edf"), data.resolve("case_part1/a:1.edf"));
    Files.move(data.resolve("case_part2/s0003.edf"), data.resolve("case_part2/a_1.edf"));
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "pipelines: [{handcrafted: activity}]\n"
                + "protocols: [{name: subject-kfold, folds: 2}]\n"
                + "controls: []");
    for (String scheme : List.of("file", "elsewhere")) {
      Cli job =
          submit(
              config,
              "--data",
              new StringBuilder(scheme + "://" + data),
              "--out",
              folder.resolve(scheme));
      assertThat(job.out()).as(job.err()).contains("4 recordings computed");
    }
    Cli.ok(
        "run",
        config,
        "--cache none --data",
        folder.resolve("file"),
        "--out",
        folder.resolve("out"));
    assertThat(Tables.read(folder.resolve("out/predictions.csv")))
        .extracting(row -> row.get("recording"))
        .contains("a:1", "a_1");
  }

  /** As HDFS does, it refuses to rename onto a file. It also notes what is deleted. */
  public static final class Strict extends org.apache.hadoop.fs.RawLocalFileSystem {
    static final List<String> DELETED = new ArrayList<>();

    @Override
    public URI getUri() {
      return URI.create("strict:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      return !exists(to) && super.rename(from, to);
    }

    @Override
    public boolean delete(org.apache.hadoop.fs.Path file, boolean recursive) throws IOException {
      DELETED.add(file.getName());
      return super.delete(file, recursive);
    }
  }

  @Test
  void losingAttemptLeavesTheWinnersTableAndStaleOneIsReplaced() throws IOException {
    Cli.needHadoop();
    Configuration hadoop = new Configuration();
    hadoop.set("fs.strict.impl", Strict.class.getName());
    Path table = folder.resolve("t");
    org.apache.hadoop.fs.Path target = HadoopFiles.path("strict://" + table);
    HadoopFiles.Writer mine = draft -> Files.writeString(Path.of(draft.toUri().getPath()), "mine");
    // The winner's table arrives just after the loser has looked for one.
    BooleanSupplier done = () -> Files.exists(table) || Writers.text(table, "winner") == null;
    HadoopFiles.write(hadoop, target, mine, done);
    assertThat(table).hasContent("winner");
    assertThat(Strict.DELETED).hasSize(1).doesNotContain("t");
    HadoopFiles.write(hadoop, target, mine);
    assertThat(table).hasContent("mine");
  }

  @Test
  void remoteZipsWithLabelsAndRepairEqualTheLocalRun() throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    for (int s = 0; s < 8; s++) {
      double[][] values = new SyntheticCohort(1, 10, 0, 0, s).signals(0);
      Arrays.fill(values[s], 0);
      files.put(
          "s" + s + ".edf",
          Files.readAllBytes(
              Edf.of(Electrodes.CLINICAL_19, values, 128).write(folder.resolve("a.edf"))));
    }
    Path data = Archives.zip(folder.resolve("data/all.zip"), files).getParent();
    Path labels =
        Writers.text(folder.resolve("t.csv"), "id,label\n0,a\n1,b\n2,a\n3,b\n4,a\n5,b\n6,a\n7,b\n");
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "signal: {repair: true, reject: auto}\n"
                + "protocols: [{name: subject-kfold, folds: 2}]\n"
                + "pipelines: [{handcrafted: time}]");
    Cli job =
        submit(
            config,
            "--labels",
            labels,
            "--data",
            "elsewhere://" + data,
            "--out",
            folder.resolve("parquet"));
    assertThat(job.out()).as(job.err()).contains("8 recordings computed");
    Cli.ok(
        "run",
        config,
        "--cache none --data",
        folder.resolve("parquet"),
        "--out",
        folder.resolve("far"));
    Cli.ok("run", config, "--labels", labels, "--data", data, "--out", folder.resolve("near"));
    assertThat(folder.resolve("far/predictions.csv"))
        .hasSameTextualContentAs(folder.resolve("near/predictions.csv"));
  }

  @Test
  void theJobEqualsTheLocalRunSkipsWhatIsDoneAndListsBadRecordings() throws IOException {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 10, 1, 0, 1));
    Writers.brainVision(
        data.resolve("case_part1/pair.vhdr"),
        Electrodes.CLINICAL_19,
        new SyntheticCohort(1, 10, 1, 0, 2).signals(0),
        128,
        "INT_32",
        true,
        UTF_8);
    Writers.text(data.resolve("case_part1/junk.edf"), "junk");
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "pipelines: [{deep: katz}, {handcrafted: slbp, channels: {rank: entropy, top: 2}}]\n"
                + "controls: [nuisance, mains-removed]");
    Path tables = folder.resolve("parquet");
    Cli first =
        submit(config, "--weights untrained --data", "elsewhere://" + data, "--out", tables);
    assertThat(first.out())
        .as(first.err())
        .contains("13 recordings computed, 0 already done, 1 in errors.parquet");
    assertThat(new String(Files.readAllBytes(tables.resolve("errors.parquet")), ISO_8859_1))
        .startsWith("PAR1")
        .contains("case_part1/junk.edf");
    Files.delete(tables.resolve("tables/s0003.parquet"));
    assertThat(
            submit(config, "--weights untrained --data", "elsewhere://" + data, "--out", tables)
                .out())
        .contains("1 recordings computed, 12 already done");
    submit("band-power --data", data, "--out", tables).refused("another config");

    Cli.ok(
        "run",
        config,
        "--weights untrained --cache none --data",
        tables,
        "--out",
        folder.resolve("spark"));
    Cli.ok(
        "run",
        config,
        "--weights untrained --cache none --skip-bad --data",
        data,
        "--out",
        folder.resolve("local"));
    for (String file : List.of("predictions.csv", "controls.csv")) {
      assertThat(folder.resolve("spark/" + file))
          .hasSameBinaryContentAs(folder.resolve("local/" + file));
    }
    assertThat(Tables.json(folder.resolve("spark/provenance.json")).get("computed").toString())
        .isEqualTo("{\"embeddings\":0,\"features\":0}");
    assertThat(
            Cli.ok(
                    "train",
                    config,
                    "--weights untrained --cache none --data",
                    tables,
                    "--out",
                    folder.resolve("m.topofm"))
                .out())
        .contains("7 case");
    Cli.run("run band-power --cache none --data", tables, "--out", folder.resolve("other"))
        .refused("submit the Spark job with this config");
  }

  @Test
  void executorsAreToldTheDevice() {
    assumeTrue(Host.here().gpus().isEmpty(), "this machine has a GPU");
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(4, 10, 1, 0, 1));
    submit(
            "compact-maps --weights untrained --device cuda --data",
            data,
            "--out",
            folder.resolve("out"))
        .refused("no NVIDIA GPU", "an executor");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
