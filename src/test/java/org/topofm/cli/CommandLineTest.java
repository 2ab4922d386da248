package org.topofm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Progress;
import org.topofm.core.io.Digest;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.input.montage.Electrodes;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class CommandLineTest {
  private static final SyntheticCohort COHORT = new SyntheticCohort(12, 10, 2, 0, 1);

  @TempDir Path folder;
  private Path data;
  private Path out;

  @BeforeEach
  void write() {
    data = Writers.cohort(folder.resolve("data"), COHORT);
    out = folder.resolve("out");
  }

  private Path config(String yaml) {
    return Writers.text(folder.resolve("c.yaml"), yaml);
  }

  @Test
  void everyHelpHasAnExampleAndLoadsNoNatives() throws Exception {
    for (String command :
        List.of(
            "",
            "demo",
            "inspect",
            "features",
            "maps",
            "embed",
            "run",
            "configs",
            "report",
            "compare",
            "train",
            "predict",
            "finetune",
            "doctor",
            "models",
            "models list",
            "models fetch",
            "models import",
            "models export")) {
      assertThat(Cli.ok(command, "--help").out())
          .as(command)
          .contains("Example", "  topofm " + command);
    }
    assertThat(Cli.ok("--version").out()).matches("topofm \\d+\\.\\d+\\.\\d+\\R");
    assertThat(
            new String(
                Cli.process("-verbose:class", Main.class, "run --help")
                    .start()
                    .getInputStream()
                    .readAllBytes(),
                UTF_8))
        .contains("Example")
        .doesNotContain("org.nd4j", "org.bytedeco", "ai.onnxruntime");
  }

  @Test
  void badInputStopsBeforeTheLongWork() throws IOException {
    BiFunction<Object, Object, Cli> study =
        (yaml, source) ->
            Cli.run(
                "run",
                yaml,
                "--cache",
                folder.resolve("cache"),
                "--data",
                source,
                "--out",
                out,
                "--weights untrained");
    study.apply("feature-maps", folder.resolve("nowhere")).refused("nowhere", "no such file");
    study.apply("feature-map", data).refused("did you mean 'feature-maps'");
    study.apply("feature-maps", data.resolve("case_part1")).refused("one class only");
    study
        .apply(config("pipelines: [{deep: time}]\nsignal: {band: 1-70}"), data)
        .refused("70 Hz", "half the rate");
    study
        .apply(config("pipelines: [{deep: time}]\nsignal: {segment: 11}"), data)
        .refused("s0001.edf", "shorter than a segment");
    study
        .apply(
            config("pipelines: [{deep: time}]\nprotocols: [{name: subject-kfold, folds: 13}]"),
            data)
        .refused("12 subjects are fewer than the 13 folds");
    Cli.run(
            "run feature-maps --data",
            data,
            "--out",
            out,
            "--weights",
            data.resolve("case_part1/s0001.edf"))
        .refused("s0001.edf", "ResNet-18");
    Cli.run("run feature-maps --data", data, "--out", out).refused("cannot fetch", "models import");
    Cli.run("embed --device cuda", data, "--out", out.resolve("e.npy")).refused("no NVIDIA GPU");
    Cli.run("features --channels a,b", data, "--out", out.resolve("f.csv"))
        .refused("19 channels", "2 are named");
    byte[] mat =
        Files.readAllBytes(
            Writers.mat(
                data.resolve("case_part1/cut.mat"),
                Map.of("x", Writers.matrix(COHORT.signals(0)))));
    Writers.bytes(data.resolve("case_part1/cut.mat"), Arrays.copyOf(mat, mat.length / 2));
    Writers.text(data.resolve("case_part1/empty.mat"), "");
    study.apply("feature-maps", data).refused("cut.mat", "cut off", "empty.mat: the file is empty");
    assertThat(out).doesNotExist();
    assertThat(folder.resolve("cache/v1/features")).doesNotExist();
  }

  @Test
  void flatAndMissingSamplesAreLeftOutAndCounted() throws IOException {
    double[][] values = COHORT.signals(20);
    values[3][100] = Double.NaN;
    Writers.text(
        data.resolve("case_part1/gap.csv"),
        String.join(",", Electrodes.CLINICAL_19) + "\n" + Writers.lines(values, ",", false));
    Arrays.fill(values[3], 1);
    values[0] = COHORT.signals(21)[0];
    Edf.of(Electrodes.CLINICAL_19, values, 128).write(data.resolve("case_part1/flat.edf"));
    Writers.text(data.resolve("case_part1/junk.edf"), "junk");
    assertThat(
            Cli.ok(
                    "run -q --skip-bad --rate 128",
                    config("pipelines: [{handcrafted: time}]"),
                    "--data",
                    data,
                    "--out",
                    out)
                .err())
        .contains(
            "gap.csv: left out 1 of 2 segments for NaN",
            "flat.edf: left out 2 of 2 segments for a flat channel (F4)");
    JsonNode leftOut = Tables.json(out.resolve("provenance.json")).get("leftOut");
    assertThat(List.of(leftOut.get("segmentCount").asInt(), leftOut.get("recordings").size()))
        .containsExactly(3, 1);
    assertThat(Tables.row(out.resolve("results.csv"), "segment")).containsEntry("n", "25");
    assertThat(Files.readString(out.resolve("results.csv")))
        .startsWith(
            "pipeline,classifier,protocol,level,n,accuracy,sensitivity,specificity,ppv,fdr,f1,auc,")
        .doesNotContain("NaN");
  }

  @Test
  void theCacheServesAnotherClassifierAndHealsItself() throws IOException {
    Function<String, String> computed =
        extra -> {
          Cli.ok(
              "run",
              config("pipelines: [{deep: katz}]\ncontrols: []\n" + extra),
              "--weights untrained --cache",
              folder.resolve("cache"),
              "--data",
              data,
              "--out",
              out);
          return Tables.json(out.resolve("provenance.json")).get("computed").toString();
        };
    assertThat(computed.apply("")).isEqualTo("{\"embeddings\":24,\"features\":12}");
    String results = Files.readString(out.resolve("results.csv"));
    assertThat(computed.apply("classifiers: [knn]")).isEqualTo("{\"embeddings\":0,\"features\":0}");
    Files.write(
        ClassFolders.files(folder.resolve("cache/v1/embeddings"), List.of("bin")).get(0),
        new byte[40],
        StandardOpenOption.WRITE);
    assertThat(computed.apply("")).isEqualTo("{\"embeddings\":2,\"features\":0}");
    assertThat(out.resolve("results.csv")).hasContent(results);
    assertThat(computed.apply("signal: {band: 1-40}"))
        .isEqualTo("{\"embeddings\":24,\"features\":12}");
  }

  @Test
  void separateTestCohortIsScoredAndMayNotOverlap() {
    Cli.ok(
        "run",
        config("pipelines: [{handcrafted: time}]"),
        "--data",
        data,
        "--test-data",
        Writers.cohort(folder.resolve("test"), new SyntheticCohort(6, 10, 2, 0, 2)),
        "--out",
        out);
    assertThat(Tables.row(out.resolve("results.csv"), "test-cohort", "subject"))
        .containsEntry("n", "6");
    assertThat(Tables.row(out.resolve("results.csv"), "subject-kfold", "subject"))
        .containsEntry("n", "12");
    Cli.run("run", folder.resolve("c.yaml"), "--data", data, "--test-data", data, "--out", out)
        .refused("also in the training data");
  }

  @Test
  void progressShowsRateAndTimeLeft() {
    for (boolean interactive : List.of(true, false)) {
      StringWriter text = new StringWriter();
      AtomicLong clock = new AtomicLong();
      Progress progress =
          new Terminal(new PrintWriter(text), false, interactive, clock::get)
              .start("embedding", 1100, "maps");
      progress.skip(100);
      clock.set(20_000_000_000L);
      progress.advance(250);
      assertThat(text.toString())
          .contains("250/1000 maps, 12.5/s, 1m00s left")
          .matches(interactive ? "(?s)\r.*\\[#{6}\\.{18}].*left" : "embedding: 250.*\\R");
    }
  }

  @Test
  void anOutputNeverReplacesAnInput() {
    Path file = data.resolve("case_part1/s0001.edf");
    String before = Digest.of(file);
    Cli.run("features", data, "--out", file).refused("would replace this input");
    Cli.run("features", data, "--out", folder).refused("folder or a device");
    assertThat(Digest.of(file)).isEqualTo(before);
  }

  @Test
  void doctorNamesTheBackend() {
    assertThat(Cli.ok("doctor --threads 1").out())
        .contains("backend       CPU", "natives", "1 of", "memory", "weights");
  }
}
