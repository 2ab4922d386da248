package org.topofm.network.train;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.api.EegData;
import org.topofm.api.Topofm;
import org.topofm.cli.Main;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.io.Digest;
import org.topofm.core.math.Floats;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.map.figure.Drawing;
import org.topofm.map.topomap.Picture;
import org.topofm.network.ResNetLayer;
import org.topofm.network.Trainer;
import org.topofm.network.engine.Backbones;
import org.topofm.network.engine.Build;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.InputWriter;
import org.topofm.network.engine.StagedEngine;
import org.topofm.network.engine.TestMaps;
import org.topofm.network.engine.Torch;
import org.topofm.network.weights.Weights;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** The torch engine on the CPU, against DL4J. It skips unless the profile {@code torch} is on. */
class TorchTest {
  private static final String CONFIG =
      """
      pipelines: [{deep: [activity, mobility]}]
      maps: {size: 64}
      stage: 2
      finetune: {epochs: 4, frozen-stages: 1, batch: 8, patience: 0, validation: 0.25, shift: 2}
      protocols: [{name: subject-kfold, folds: 2}]
      controls: []
      """;

  @TempDir Path folder;

  @BeforeEach
  void needLibTorch() {
    assumeTrue(Build.TORCH.present(), "needs LibTorch: run mvn test -Ptorch -Dtest=TorchTest");
  }

  private Path data() {
    return Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 40, 3, 0, 1));
  }

  /** An epoch is one step, on a batch of its own. */
  private static double[] losses(
      String engine, String precision, String optimiser, boolean headPerFeature, int frozen) {
    TuningOptions options =
        new TuningOptions(
            frozen,
            optimiser,
            optimiser.equals("adam") ? 1e-4 : 1e-3,
            10,
            "cosine",
            8,
            10,
            true,
            new Augmentation(true, 1, 2),
            0.2,
            0,
            headPerFeature,
            8);
    List<Picture> maps = TestMaps.of(30, 33);
    int[] all = IntStream.range(0, 30).toArray();
    Lesson lesson =
        new Lesson(
            Arrays.stream(all).map(i -> i / 2 % 3).toArray(),
            new Random(0).doubles(30, 0.5, 1.5).toArray(),
            3,
            2,
            all,
            all);
    List<FineTuner.State> states = new ArrayList<>();
    try (FrozenStages source =
        FrozenStages.run(
            Weights.untrained().upTo(2, 33),
            EngineOptions.parse(engine, precision),
            options,
            30,
            maps::get,
            new Workers(2),
            Listener.LOG)) {
      new FineTuner(source, options, lesson, 1).run(null, 1, steps -> {}, states::add);
    }
    return states.get(9).history().stream()
        .flatMapToDouble(epoch -> DoubleStream.of(epoch.trainLoss(), epoch.validationLoss()))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"adam,false,0", "adam,true,0", "sgd,false,0", "sgd,true,0", "adam,false,1"})
  void lossesAgreeWithDl4jOverTenSteps(String optimiser, boolean headPerFeature, int frozen) {
    double[] expected = losses("dl4j", "float32", optimiser, headPerFeature, frozen);
    assertThat(StatUtils.max(expected) - StatUtils.min(expected))
        .as("how far the loss moves")
        .isGreaterThan(0.01);
    assertThat(losses("torch", "float32", optimiser, headPerFeature, frozen))
        .containsExactly(expected, within(1e-4));
  }

  @Test
  void bfloat16FollowsFloat32() {
    double[] exact = losses("torch", "float32", "adam", false, 0);
    assertThat(losses("torch", "bfloat16", "adam", false, 0))
        .containsExactly(exact, within(0.02))
        .isNotEqualTo(exact);
  }

  @Test
  void embeddingsEqualTheDefaultEnginesAtAnyThreadCount() {
    for (int[] cut : new int[][] {{4, 224, 1}, {2, 33, 2}}) {
      Weights weights = Weights.untrained().upTo(cut[0], cut[1]).pooled(cut[2]);
      List<Picture> maps = TestMaps.of(5, cut[1]);
      float[][] torch = TestMaps.embed(weights, "torch", "float32", 1, maps);
      assertThat(
              Tables.error(
                  Floats.flatten(torch),
                  Floats.flatten(TestMaps.embed(weights, "auto", "float32", 1, maps))))
          .isLessThan(1e-4);
      assertThat(TestMaps.embed(weights, "torch", "float32", 3, maps)).isDeepEqualTo(torch);
    }
  }

  @Test
  void applesLayoutEmbedsTheSameFromSeveralThreads() {
    Weights weights = Weights.untrained().upTo(3, 33);
    List<Picture> maps = TestMaps.of(6, 33);
    float[][] expected = TestMaps.embed(weights, "auto", "float32", 1, maps);
    try (StagedEngine engine =
        Torch.on("cpu", true).engine(weights, 0, ResNetLayer.STAGES, false, 2)) {
      IntStream.range(0, 3)
          .parallel()
          .forEach(
              b ->
                  assertThat(
                          Tables.error(
                              Floats.flatten(engine.embed(maps.subList(2 * b, 2 * b + 2))),
                              Floats.flatten(Arrays.copyOfRange(expected, 2 * b, 2 * b + 2))))
                      .isLessThan(1e-4));
    }
  }

  /**
   * How three steps change the first layer, whose gradient has passed every pooling and shortcut.
   */
  private static float[] learnt(boolean asOnApple) {
    Weights weights = Weights.untrained().upTo(3, 33);
    InputWriter writer = new InputWriter(weights.scaling(), 33);
    FloatBuffer inputs = Floats.direct(2L * writer.values());
    writer.write(TestMaps.of(2, 33), inputs.duplicate());
    ResNetLayer first = weights.net().steps().get(0);
    try (Trainer trainer =
        Torch.on("cpu", asOnApple)
            .trainer(new Trainer.Setup(weights.net(), 0, 2, false, 0, 1), false)) {
      for (int step = 0; step < 3; step++) {
        trainer.step(inputs, 2, 0.01, logits -> new float[][] {{1, -1}, {-1, 1}});
      }
      float[] change = trainer.net(trainer.state().parameters()).kernel(first).weights();
      IntStream.range(0, change.length)
          .forEach(i -> change[i] -= weights.net().kernel(first).weights()[i]);
      return change;
    }
  }

  @Test
  void applesLayoutTrainsTheSame() {
    float[] expected = learnt(false);
    assertThat(NumberUtils.max(expected)).isGreaterThan(1e-4f);
    assertThat(Tables.error(learnt(true), expected)).isLessThan(1e-3);
  }

  @Test
  void resumeAfterKillGivesTheSameWeightsAndDl4jRefusesTheCheckpoint() throws Exception {
    Path config = Writers.text(folder.resolve("c.yaml"), CONFIG);
    Path data = data();
    BiFunction<String, String, Object[]> command =
        (out, flags) ->
            new Object[] {
              "finetune",
              config,
              "--weights untrained --data",
              data,
              "--out",
              folder.resolve(out),
              flags
            };
    Cli.ok(command.apply("whole", "--engine torch"));
    Process process =
        Cli.process("-Xmx2g", Main.class, command.apply("broken", "--engine torch"))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    while (process.isAlive() && !Files.exists(folder.resolve("broken/checkpoint.zip"))) {
      Thread.sleep(5);
    }
    process.destroyForcibly().waitFor();
    Path weights = folder.resolve("broken/weights.safetensors");
    assertThat(weights).doesNotExist();
    Cli.run(command.apply("broken", "--resume"))
        .refused("the torch engine wrote", "--engine torch");
    assertThat(Cli.ok(command.apply("broken", "--resume --engine torch")).err())
        .doesNotContain("epoch 1:")
        .contains("epoch 4:");
    assertThat(Digest.of(weights))
        .isEqualTo(Digest.of(folder.resolve("whole/weights.safetensors")));
    assertThat(Tables.json(folder.resolve("broken/provenance.json")).path("engine").asText())
        .isEqualTo("torch");
  }

  @Test
  void javaFineTunesWeightsThatWorkOnEveryEngineAndStudiesTuneInTheirFolds() {
    String config =
        Writers.text(folder.resolve("c.yaml"), CONFIG.replace("epochs: 4", "epochs: 1")).toString();
    Path tuned;
    try (Topofm topofm =
        Topofm.builder()
            .weights("untrained")
            .engine("torch", "float32")
            .cache(folder.resolve("cache"))
            .build()) {
      EegData data = topofm.read(data());
      tuned = topofm.finetune(config, data, folder.resolve("tuned"));
      topofm.study(config, data, folder.resolve("study"));
    }
    assertThat(Tables.read(folder.resolve("study/choices.csv")))
        .hasSize(2)
        .allMatch(row -> row.get("settings").contains("epoch=1/1"));
    Weights weights =
        Backbones.load(tuned.toString(), "", null, Listener.LOG).resNet("a test").upTo(2, 64);
    BiFunction<Weights, String, float[]> embed =
        (of, engine) -> TestMaps.embed(of, engine, "float32", 1, TestMaps.of(1, 64))[0];
    float[] torch = embed.apply(weights, "torch");
    assertThat(Tables.error(embed.apply(weights, "dl4j"), torch)).isLessThan(1e-4);
    assertThat(Tables.error(embed.apply(weights, "onnxruntime"), torch)).isLessThan(1e-4);
    assertThat(Tables.error(embed.apply(Weights.untrained().upTo(2, 64), "torch"), torch))
        .isGreaterThan(1e-3);
  }

  /** Any library will do as the system's copy, since none of its functions should be wanted. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void theFirstRunPassesOverAnotherLibTorch() throws Exception {
    Path system = Files.createDirectory(folder.resolve("lib"));
    Files.copy(
        Path.of(System.getProperty("java.home"), "lib", "libjsig.so"),
        system.resolve("libtorch_cpu.so"));
    ProcessBuilder doctor =
        Cli.process(
            "-Dorg.bytedeco.javacpp.cachedir=" + folder.resolve("empty"),
            Main.class,
            "doctor --engine torch");
    doctor.environment().put("LD_LIBRARY_PATH", system.toString());
    Process process = doctor.redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  @Test
  void doctorTestsIt() {
    assumeTrue(Drawing.possible(), "needs a font");
    assertThat(Cli.ok("doctor --test").out())
        .contains("pass  torch float32 on cpu", "pass  training, torch bfloat16 on cpu");
  }
}
