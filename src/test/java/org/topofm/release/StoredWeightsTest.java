package org.topofm.release;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.io.Digest;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Weights and checkpoints are too large to commit, so their version-1 layout is written here. */
class StoredWeightsTest {
  private static final String CARD =
      """
      {"format": 1,
       "scaling": {"bgr": false, "divisor": 255.0, "mean": [0.485, 0.456, 0.406],
                   "deviation": [0.229, 0.224, 0.225], "shorterSide": 256},
       "seen": {"subjects": ["s0003"], "digests": []}}
      """;

  /** {@code run} is what the release made of the cohort and the config below. */
  private static final String STATE =
      """
      {"format": 1, "iterations": 3,
       "run": "d3f88227a2c50196310697091024d6becb0f16caa7fa9219bd0d428e3521624e",
       "history": [{"epoch": 1, "learningRate": 1.0E-4, "trainLoss": 0.7, "validationLoss": 0.625,
                    "validationAccuracy": 0.5, "imagesPerSecond": 10.0}]}
      """;

  private static final int LAST_STAGE_AND_HEAD = 8_392_194;

  @TempDir Path folder;
  private final Map<String, Object> header = new LinkedHashMap<>();
  private final ByteBuffer data = ByteBuffer.allocate(45 << 20).order(LITTLE_ENDIAN);

  private void tensor(String name, IntToDoubleFunction value, int... shape) {
    int from = data.position();
    for (int i = 0; i < Arrays.stream(shape).reduce(1, (a, b) -> a * b); i++) {
      data.putFloat((float) value.applyAsDouble(i));
    }
    header.put(
        name,
        new TreeMap<>(
            Map.of(
                "dtype", "F32", "shape", shape, "data_offsets", List.of(from, data.position()))));
  }

  /** A convolution of zeros. Only the last has a bias, so pool5 counts 0, 1, 2 and so on. */
  private void layer(String name, String norm, int outputs, int inputs, int side) {
    tensor(name + ".weight", i -> 0, outputs, inputs, side, side);
    tensor(norm + ".bias", i -> norm.equals("layer4.1.bn2") ? i : 0, outputs);
    tensor(norm + ".weight", i -> 1, outputs);
    tensor(norm + ".running_mean", i -> 0, outputs);
    tensor(norm + ".running_var", i -> 1 - 1e-5, outputs);
  }

  private Path weights() throws IOException {
    header.put("__metadata__", new TreeMap<>(Map.of("format", "pt", "topofm", CARD)));
    layer("conv1", "bn1", 64, 3, 7);
    for (int block = 0, inputs = 64; block < 8; block++) {
      String name = "layer" + (1 + block / 2) + "." + block % 2 + ".";
      int width = 64 << (block / 2);
      layer(name + "conv1", name + "bn1", width, inputs, 3);
      layer(name + "conv2", name + "bn2", width, width, 3);
      if (width > inputs) {
        layer(name + "downsample.0", name + "downsample.1", width, inputs, 1);
      }
      inputs = width;
    }
    byte[] json = new ObjectMapper().writeValueAsBytes(header);
    return Writers.bytes(
        folder.resolve("w.safetensors"),
        ByteBuffer.allocate(8 + json.length + data.position())
            .order(LITTLE_ENDIAN)
            .putLong(json.length)
            .put(json)
            .put(data.flip())
            .array());
  }

  /** A digest of the tuned file's tensors before the head, which are all that a release wrote. */
  private static String convolutions(Path out) throws IOException {
    byte[] bytes = Files.readAllBytes(out.resolve("weights.safetensors"));
    int length = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).getInt();
    int head =
        new ObjectMapper().readTree(bytes, 8, length).at("/fc.weight/data_offsets/0").asInt();
    return Digest.of(Arrays.copyOfRange(bytes, 8 + length, 8 + length + head));
  }

  @Test
  void weightsLoadAndRememberWhoTheyHaveSeen() throws IOException {
    Path file = weights();
    Path cohort = Writers.cohort(folder.resolve("data"), Release.COHORT);

    Cli.ok(
        "embed",
        cohort.resolve("case_part1/s0001.edf"),
        "--set katz --weights",
        file,
        "--out",
        folder.resolve("e.npy"));
    assertThat(Tables.npy(folder.resolve("e.npy"))[0][300]).isCloseTo(300, within(1e-3f));
    Cli.run(
            "run",
            Release.FIRST.sample("study.yaml"),
            "--weights",
            file,
            "--data",
            cohort,
            "--out",
            folder.resolve("out"))
        .refused("fine-tuned on s0003");
  }

  @Test
  void checkpointResumesWithEachParameterInItsPlace() throws IOException {
    ByteBuffer best = ByteBuffer.allocate(4 * LAST_STAGE_AND_HEAD).order(LITTLE_ENDIAN);
    for (int i = 0; i < LAST_STAGE_AND_HEAD; i++) {
      best.putFloat(i % 251);
    }
    Map<String, byte[]> entries =
        Map.of(
            "state.json",
            STATE.getBytes(UTF_8),
            "parameters.f32",
            new byte[best.capacity()],
            "optimiser.f32",
            new byte[2 * best.capacity()],
            "best.f32",
            best.array());
    Path out = Files.createDirectory(folder.resolve("out"));
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(out.resolve("checkpoint.zip")))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "pipelines: [{deep: activity}]\n"
                + "channels: [F3, Fz, F4, O1]\n"
                + "finetune: {epochs: 1, batch: 4, validation: 0.25}");
    Cli resumed =
        Cli.ok(
            "finetune",
            config,
            "--resume --weights untrained --data",
            Writers.cohort(folder.resolve("data"), Release.COHORT),
            "--cache",
            Release.FIRST.copy("cache", folder),
            "--out",
            out);

    assertThat(resumed.out()).contains("Kept epoch 1", "0.6250");
    assertThat(convolutions(out))
        .as("the tensors that the release writes from this checkpoint")
        .isEqualTo("17d795af3e1b4ddc1a1e30115d2bea3ec80d5bb7cbbc1b3b69dce7eaaefbe1b3");
  }

  /** That release tuned the zeros of {@link #weights}, so its checkpoint is small once gzipped. */
  @Test
  void checkpointOfTrialsResumes() throws IOException {
    Path out = folder.resolve("out");
    try (InputStream stored =
        new GZIPInputStream(Files.newInputStream(Release.FIFTH.sample("checkpoint.zip.gz")))) {
      Writers.bytes(out.resolve("checkpoint.zip"), stored.readAllBytes());
    }
    Cli resumed =
        Cli.ok(
            "finetune",
            Release.FIFTH.sample("finetune.yaml"),
            "--resume --weights",
            weights(),
            "--data",
            Release.TRIALS.write(folder.resolve("data")),
            Release.EVENTS,
            "--out",
            out);
    assertThat(resumed.err()).doesNotContain("epoch 1");
    assertThat(convolutions(out))
        .as("the tensors that the release wrote beside this checkpoint")
        .isEqualTo("8cb13c2b31aaa76e8e5c576ee0968c6700e495228eedd05febaff6a0f8fa19ea");
  }
}
