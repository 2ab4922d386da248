package org.topofm.study.bundle;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.core.cache.Store;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Zips;
import org.topofm.feature.signal.Resampler;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.network.ResNet;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.WeightFiles;
import org.topofm.network.weights.Weights;
import org.topofm.study.config.Config;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

class BundleTest {
  private static final SyntheticCohort TRAINING = new SyntheticCohort(12, 10, 3, 0, 1);
  private static final SyntheticCohort FRESH = new SyntheticCohort(4, 10, 3, 0, 2);

  @TempDir Path folder;

  private static Path versionOne() throws Exception {
    return Path.of(BundleTest.class.getResource("version-1.topofm").toURI());
  }

  private static List<double[]> scores(Bundle bundle) {
    return new Predictor(bundle, new Workspace(new Workers(1), Store.NONE, Listener.LOG))
        .score(FRESH.cohort(), false, needed -> null, EngineOptions.DEFAULT).stream()
            .flatMap(scored -> Arrays.stream(scored.scores()))
            .toList();
  }

  @ParameterizedTest
  @EnumSource
  void reloadedModelsScoreIdentically(ClassifierType type) {
    Workspace workspace = new Workspace(new Workers(2), new MemoryStore(), Listener.LOG);
    Config config =
        ConfigReader.parse(
            "c",
            "c",
            "protocols: [{name: subject-kfold, folds: 3}]\n"
                + "pipelines: [{handcrafted: time, select: t-test, classifiers: "
                + type.key()
                + "}]",
            folder);
    Bundle bundle =
        BundleTrainer.train(
            config,
            null,
            CheckedCohort.of(TRAINING.cohort(), workspace),
            new Encoders(Weights::untrained, EngineOptions.DEFAULT),
            workspace);
    BundleFile.write(folder.resolve("m"), bundle);
    assertThat(scores(BundleFile.read(folder.resolve("m"))))
        .hasSize(8)
        .containsExactlyElementsOf(scores(bundle));
  }

  @Test
  void theCommittedBundleOfVersionOneStillPredictsTheSame() throws Exception {
    assertThat(Cli.ok("inspect", versionOne()).out())
        .contains("6 case, 6 control", "subject-kfold, 12 subjects", "not a diagnosis");
    Cli.ok(
        "predict",
        versionOne(),
        Writers.cohort(folder.resolve("new"), FRESH),
        "--out",
        folder.resolve("p.csv"));
    List<Map<String, String>> stored = Tables.read(versionOne().resolveSibling("version-1.csv"));
    assertThat(stored).hasSize(4);
    for (Map<String, String> row : stored) {
      assertThat(
              Tables.number(
                  folder.resolve("p.csv"),
                  "probability.case",
                  row.get("subject"),
                  row.get("predicted")))
          .isCloseTo(Double.parseDouble(row.get("probability.case")), within(1e-6));
    }
  }

  @Test
  void predictAdaptsRefusesAndWarns() throws Exception {
    Path out = folder.resolve("p.csv");
    List<String> reversed =
        IntStream.range(0, 19).mapToObj(c -> Electrodes.CLINICAL_19.get(18 - c)).toList();
    assertThat(
            Cli.ok(
                    "predict",
                    versionOne(),
                    Edf.of(Electrodes.CLINICAL_19, FRESH.signals(0), 128)
                        .write(folder.resolve("a.edf")),
                    "--out",
                    out)
                .out())
        .contains("not a diagnosis");
    double plain = Tables.number(out, "probability.case", "a", "2", "");
    Cli.ok(
        "predict",
        versionOne(),
        Edf.of(
                reversed,
                IntStream.range(0, 19)
                    .mapToObj(c -> new Resampler(128, 256).apply(FRESH.signals(0)[18 - c]))
                    .toArray(double[][]::new),
                256)
            .write(folder.resolve("b.edf")),
        "--out",
        out);
    assertThat(Tables.number(out, "probability.case")).isCloseTo(plain, within(0.005));
    Cli.ok("predict --segments", versionOne(), folder.resolve("a.edf"), "--out", out);
    assertThat(Tables.read(out)).extracting(row -> row.get("segment")).containsExactly("0", "1");
    Cli.run("predict --exclude Fz", versionOne(), folder.resolve("a.edf"), "--out", out)
        .refused("lacks the electrodes Fz");
    Path millivolts =
        Writers.npy(
            folder.resolve("c.npy"),
            Arrays.stream(FRESH.signals(0))
                .map(x -> Arrays.stream(x).map(value -> value * 1000).toArray())
                .toArray(double[][]::new),
            false,
            LITTLE_ENDIAN);
    assertThat(
            Cli.ok(
                    "predict",
                    versionOne(),
                    millivolts,
                    "--rate 128 --channels",
                    String.join(",", Electrodes.CLINICAL_19),
                    "--out",
                    out)
                .err())
        .contains("far outside");
  }

  @Test
  void deepModelsKnowTheirWeightsAndTheirTrainingData() {
    Path data = Writers.cohort(folder.resolve("data"), TRAINING);
    Path model = folder.resolve("m.topofm");
    Cli.ok(
        "train",
        Writers.text(
            folder.resolve("c.yaml"), "pipelines: [{handcrafted: time}, {deep: activity}]"),
        "--pipeline deep-activity --weights untrained --data",
        data,
        "--out",
        model);
    assertThat(
            Cli.ok("predict", model, data.resolve("case_part1"), "--out", folder.resolve("p.csv"))
                .err())
        .contains("was part of the training data");
    assertThat(Tables.read(folder.resolve("p.csv")))
        .hasSize(3)
        .allMatch(row -> row.get("predicted").equals("case"));
    Weights other = Weights.untrained();
    WeightFiles.writeSafetensors(
        new Weights("", "", other.scaling(), ResNet.untrained(1), other.tuned()),
        folder.resolve("other.safetensors"));
    Cli.run(
            "predict",
            model,
            data,
            "--weights",
            folder.resolve("other.safetensors"),
            "--out",
            folder.resolve("p.csv"))
        .refused("other.safetensors", "trained with the weights untrained");
  }

  @Test
  void damagedForeignAndNewerBundlesAreRefused() throws Exception {
    byte[] good = Files.readAllBytes(versionOne());
    Path file = folder.resolve("m.topofm");
    Cli.run("inspect", Writers.bytes(file, Arrays.copyOf(good, good.length / 2)))
        .refused("damaged or cut off");
    good[good.length / 2] ^= 1;
    Cli.run("inspect", Writers.bytes(file, good)).refused("damaged or cut off");
    Cli.run("inspect", Writers.text(file, "hello")).refused("not a topofm model bundle");
    Map.of("bundle.json", "newer than this release", "other.json", "not a topofm model bundle")
        .forEach(
            (name, words) -> {
              AtomicFile.write(
                  file,
                  out -> {
                    try (ZipOutputStream zip = new ZipOutputStream(out)) {
                      Zips.write(zip, name, "{\"format\": 99}".getBytes(UTF_8));
                    }
                  });
              Cli.run("inspect", file).refused(words);
            });
  }

  @Test
  void recordingTooSlowForTheModelsBandRaisesDoubt() throws Exception {
    Path slow =
        Edf.of(Electrodes.CLINICAL_19, FRESH.signals(0), 100).write(folder.resolve("slow.edf"));
    assertThat(Cli.ok("predict", versionOne(), slow, "--out", folder.resolve("p.csv")).err())
        .contains("too slowly for the model's band");
  }
}
