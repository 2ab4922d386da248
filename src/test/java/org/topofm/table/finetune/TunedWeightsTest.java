package org.topofm.table.finetune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.api.Topofm;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.io.Npy;
import org.topofm.core.math.Floats;
import org.topofm.map.topomap.Images;
import org.topofm.network.InputScaling;
import org.topofm.network.weights.Catalogue;
import org.topofm.support.Cli;
import org.topofm.support.Noise;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** What tuned weights bring with them, through every file. */
class TunedWeightsTest {
  private static final String PLAIN =
      "controls: []\nprotocols: [{name: subject-kfold, folds: 2}]\n";
  private static final String TOLD =
      "--set activity --band 2-30 --colours grey --size 32 --stage 2 --pooling 2";

  @TempDir static Path home;
  private static Path seen;
  private static Path others;
  private static Path weights;

  @TempDir Path folder;

  @BeforeAll
  static void tune() {
    seen = Noise.cohort(home.resolve("seen"), 1, "s", "case", "control");
    others = Noise.cohort(home.resolve("others"), 2, "s", "case", "control");
    weights = home.resolve("tuned/weights.safetensors");
    Cli.ok(
        "finetune",
        Writers.text(
            home.resolve("c.yaml"),
            "signal: {band: 2-30}\n"
                + "maps: {scaling: z, colours: grey, size: 32}\n"
                + "stage: 2\n"
                + "pooling: 2\n"
                + "pipelines: [{deep: activity}]\n"
                + "finetune: {frozen-stages: 0, epochs: 2, batch: 4, learning-rate: 0.001,"
                + " class-weights: none}"),
        "--weights untrained --data",
        seen,
        "--out",
        home.resolve("tuned"));
  }

  private Cli embed(Path data, Object flags, String name) {
    return Cli.ok("embed", data, flags, "--weights", weights, "--out", folder.resolve(name));
  }

  private Cli run(String pipeline, Path data, String flags) {
    return Cli.run(
        "run",
        Writers.text(folder.resolve("c.yaml"), PLAIN + "pipelines: [" + pipeline + "]"),
        "--weights",
        weights,
        "--data",
        data,
        flags,
        "--out",
        folder.resolve("out"));
  }

  @Test
  void theySupplyTheirRecipeAndWarnOfAnother() {
    Cli.ok(
        "embed",
        others,
        TOLD,
        "--norms",
        home.resolve("tuned/norms.json"),
        "--weights",
        weights,
        "--out",
        folder.resolve("told.npy"));
    assertThat(embed(others, "--namesakes different", "alone.npy").err())
        .contains("colours grey", "stage 2")
        .doesNotContain("warning");
    assertThat(folder.resolve("alone.npy")).hasSameBinaryContentAs(folder.resolve("told.npy"));
    assertThat(embed(others, "--size 48 --set katz", "other.npy").err())
        .contains(
            "warning: The weights were fine-tuned with other settings",
            "size 32, not 48",
            "set activity, not katz");
    try (Topofm topofm =
        Topofm.builder().weights(weights.toString()).cache(folder.resolve("cache")).build()) {
      assertThat(
              Floats.narrow(topofm.embed(topofm.read(others), "activity").rows().get(0).values()))
          .isEqualTo(Npy.readMatrix(folder.resolve("told.npy"))[0]);
    }
  }

  @Test
  void aStudyTakesTheirRecipeAndScoresAsTheirExportDoes() {
    embed(others, "--namesakes different", "e.npy");
    assertThat(run("{deep: activity}, {imported: e.npy}", others, "--namesakes different").code())
        .isZero();
    Map<String, List<Map<String, String>>> rows =
        Groups.inOrder(
            Tables.read(folder.resolve("out/predictions.csv")), row -> row.get("pipeline"));
    assertThat(rows.get("deep-activity").stream().map(row -> row.get("score")))
        .hasSize(16)
        .isEqualTo(rows.get("imported-e").stream().map(row -> row.get("score")).toList());
  }

  @Test
  void namesDecideUnlessTheyAreOfOthersAndSamplesAlwaysDo() {
    run("{deep: activity}", others, "").refused("fine-tuned on s0", "--namesakes different");
    run("{deep: activity}", seen, "--namesakes different").refused("fine-tuned on s0");
    run("{deep: activity}", seen, "--namesakes different --exclude F3").refused("fine-tuned on s0");
  }

  @Test
  void noExportOfThePeopleTheySawIsScoredAsUnseen() throws IOException {
    assertThat(embed(seen, "", "e.npy").err())
        .contains("warning: The weights were fine-tuned on s0");
    assertThat(Tables.read(folder.resolve("e.rows.csv")))
        .hasSize(16)
        .allMatch(row -> row.get("weights_saw").equals("true"));
    run("{imported: e.npy}", seen, "").refused("e.npy", "fine-tuned on s0");
    Files.delete(folder.resolve("e.provenance.json"));
    run("{imported: e.npy}", seen, "").refused("fine-tuned on s0");
    embed(seen, "--per subject", "s.csv");
    run("{imported: s.csv}", seen, "").refused("fine-tuned on s0");
    Cli.ok(
        "maps",
        seen,
        "--config",
        home.resolve("tuned/provenance.json"),
        "--out",
        folder.resolve("maps"));
    embed(folder.resolve("maps"), "--namesakes different", "m.csv");
    run("{imported: m.csv}", seen, "--namesakes different").refused("fine-tuned on s0");
  }

  @Test
  void theOnnxExportGivesTheEmbeddingAndTheLogitsThatChoseTheEpoch() throws OrtException {
    Path onnx = folder.resolve("tuned.onnx");
    Cli.ok("models export", weights, "--out", onnx);
    embed(seen, "", "e.npy");
    float[][] expected = Npy.readMatrix(folder.resolve("e.npy"));
    Cli.ok(
        "maps",
        seen,
        "--config",
        home.resolve("tuned/provenance.json"),
        "--out",
        folder.resolve("maps"));
    JsonNode made = Tables.json(home.resolve("tuned/provenance.json"));
    List<Map<String, String>> segments = Tables.read(folder.resolve("maps/segments.csv"));
    SummaryStatistics loss = new SummaryStatistics();
    try (OrtSession session = OrtEnvironment.getEnvironment().createSession(onnx.toString())) {
      for (Map<String, String> segment : segments) {
        try (OnnxTensor input =
                OnnxTensor.createTensor(
                    OrtEnvironment.getEnvironment(),
                    input(folder.resolve("maps/activity/" + segment.get("file"))));
            OrtSession.Result outputs = session.run(Map.of("input", input))) {
          assertThat(
                  Tables.error(
                      ((float[][]) outputs.get("stage2_2x2").orElseThrow().getValue())[0],
                      expected[segments.indexOf(segment)]))
              .isLessThan(1e-4);
          float[] logits = ((float[][]) outputs.get("logits").orElseThrow().getValue())[0];
          int own = made.at("/outputs/0").asText().equals(segment.get("label")) ? 0 : 1;
          if (made.get("validationSubjects").toString().contains(segment.get("subject"))) {
            loss.addValue(Math.log1p(Math.exp(logits[1 - own] - logits[own])));
          }
        }
      }
    }
    assertThat(loss.getMean())
        .isCloseTo(
            Double.parseDouble(
                Tables.read(home.resolve("tuned/log.csv"))
                    .get(made.get("bestEpoch").asInt() - 1)
                    .get("validation_loss")),
            within(1e-5));
    Cli again = Cli.ok("embed", seen, "--weights", onnx, "--out", folder.resolve("o.npy"));
    assertThat(again.err())
        .contains("fine-tuned on s0")
        .doesNotContain("other settings", "no effect");
    assertThat(Tables.error(Npy.readMatrix(folder.resolve("o.npy"))[3], expected[3]))
        .isLessThan(1e-4);
  }

  private static float[][][][] input(Path grey) {
    BufferedImage image = Images.read(grey, 224, 32, Listener.LOG).image(32);
    InputScaling scaling = Catalogue.builtIn().standard().scaling();
    float[][][][] values = new float[1][3][32][32];
    for (int c = 0; c < 3; c++) {
      float[] levels = scaling.table(c);
      for (int i = 0; i < 32 * 32; i++) {
        values[0][c][i / 32][i % 32] = levels[image.getRGB(i % 32, i / 32) & 255];
      }
    }
    return values;
  }
}
