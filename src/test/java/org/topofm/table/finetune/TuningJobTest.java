package org.topofm.table.finetune;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cli.Main;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class TuningJobTest {
  private static final String CONFIG =
      "pipelines: [{deep: activity}]\n"
          + "finetune: {epochs: 3, batch: 8, patience: 0, learning-rate: 0.00003, validation:"
          + " 0.25}";

  @TempDir Path folder;

  /** Each tensor's bytes, straight from a safetensors file. */
  private static Map<String, ByteBuffer> tensors(Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(LITTLE_ENDIAN);
    int length = (int) bytes.getLong();
    Map<String, ByteBuffer> tensors = new TreeMap<>();
    Json.mapper()
        .readTree(bytes.array(), 8, length)
        .fields()
        .forEachRemaining(
            field -> {
              JsonNode at = field.getValue().path("data_offsets");
              if (field.getKey().matches(".*(conv\\d|downsample.0).weight|(?!fc).*bias")) {
                tensors.put(
                    field.getKey(),
                    bytes.slice(
                        8 + length + at.get(0).asInt(), at.get(1).asInt() - at.get(0).asInt()));
              }
            });
    return tensors;
  }

  @Test
  @Tag("long")
  void lossFallsFrozenWeightsStayAndResumeAfterKillMatches() throws Exception {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 20, 3, 0, 1));
    Path config = Writers.text(folder.resolve("c.yaml"), CONFIG);
    Path weights = folder.resolve("whole/weights.safetensors");
    Cli.ok(
        "finetune", config, "--weights untrained --data", data, "--out", folder.resolve("whole"));
    assertThat(
            Tables.read(folder.resolve("whole/log.csv")).stream()
                .map(row -> Double.valueOf(row.get("train_loss"))))
        .hasSize(3)
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(folder.resolve("whole/learning-curve.png")).exists();

    Cli.ok("models export untrained --out", folder.resolve("base.safetensors"));
    Map<String, ByteBuffer> base = tensors(folder.resolve("base.safetensors"));
    assertThat(tensors(weights))
        .hasSize(40)
        .allSatisfy(
            (name, bytes) ->
                assertThat(bytes.equals(base.get(name)))
                    .as(name)
                    .isEqualTo(!name.startsWith("layer4")));

    Process process =
        Cli.process(
                "-Xmx2g",
                Main.class,
                "finetune",
                config,
                "--weights untrained --data",
                data,
                "--out",
                folder.resolve("broken"))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    while (process.isAlive() && !Files.exists(folder.resolve("broken/checkpoint.zip"))) {
      Thread.sleep(10);
    }
    process.destroyForcibly().waitFor();
    assertThat(folder.resolve("broken/weights.safetensors")).doesNotExist();
    Cli.run(
            "finetune",
            config,
            "--weights untrained --data",
            data,
            "--out",
            folder.resolve("broken"))
        .refused("--resume");
    Cli.run(
            "finetune",
            config,
            "--resume --seed 5 --weights untrained --data",
            data,
            "--out",
            folder.resolve("broken"))
        .refused("another seed");
    assertThat(
            Cli.ok(
                    "finetune",
                    config,
                    "--resume --weights untrained --data",
                    data,
                    "--out",
                    folder.resolve("broken"))
                .err())
        .doesNotContain("epoch 1:")
        .contains("epoch 3:");
    assertThat(Digest.of(folder.resolve("broken/weights.safetensors")))
        .isEqualTo(Digest.of(weights));
    assertThat(Tables.read(folder.resolve("broken/log.csv")).get(2).get("validation_loss"))
        .isEqualTo(Tables.read(folder.resolve("whole/log.csv")).get(2).get("validation_loss"));

    Cli.run(
            "run",
            Writers.text(config, "pipelines: [{deep: katz}]"),
            "--weights",
            weights,
            "--data",
            data,
            "--out",
            folder.resolve("study"))
        .refused("fine-tuned on s0001", "unseen");
    Cli.ok(
        "embed",
        data.resolve("case_part1/s0001.edf"),
        "--set katz --precision int8 --weights",
        weights,
        "--out",
        folder.resolve("e.npy"));
    assertThat(Tables.npy(folder.resolve("e.npy"))).hasDimensions(4, 512);
  }

  @Test
  void imagesTrainEveryLayerWithAugmentation() throws IOException {
    Cli.ok(
        "maps",
        Writers.cohort(folder.resolve("data"), new SyntheticCohort(4, 10, 3, 0, 1)),
        "--set activity --out",
        folder.resolve("maps"));
    Cli.ok(
        "finetune",
        Writers.text(
            folder.resolve("c.yaml"),
            "pipelines: [{deep: activity}]\n"
                + "finetune: {frozen-stages: 0, optimiser: sgd, learning-rate: 0.01, epochs: 1,"
                + " batch: 2, shift: 4, noise: 3, mirror: true}"),
        "--weights untrained --data",
        folder.resolve("maps/activity"),
        "--out",
        folder.resolve("out"));
    Cli.ok("models export untrained --out", folder.resolve("base.safetensors"));
    assertThat(tensors(folder.resolve("out/weights.safetensors")).get("conv1.weight"))
        .isNotEqualTo(tensors(folder.resolve("base.safetensors")).get("conv1.weight"));
    assertThat(Tables.json(folder.resolve("out/provenance.json")).get("subjects").toString())
        .isEqualTo("[\"s0001\",\"s0002\",\"s0003\",\"s0004\"]");
  }

  @Test
  void studiesFineTuneInsideEachFold() {
    Cli.ok(
        "run",
        Writers.text(
            folder.resolve("c.yaml"),
            CONFIG.replace("epochs: 3", "epochs: 1")
                + "\nprotocols: [{name: subject-kfold, folds: 2}]\ncontrols: []"),
        "--weights untrained --data",
        Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 10, 3, 0, 1)),
        "--out",
        folder);
    assertThat(Tables.row(folder.resolve("results.csv"), "subject"))
        .containsEntry("weights", "untrained, fine-tuned")
        .containsEntry("n", "12");
    assertThat(Tables.read(folder.resolve("choices.csv")))
        .hasSize(2)
        .allMatch(row -> row.get("settings").contains("epoch=1/1"));
  }
}
