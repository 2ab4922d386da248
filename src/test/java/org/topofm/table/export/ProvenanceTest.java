package org.topofm.table.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Npy;
import org.topofm.core.math.Seeds;
import org.topofm.support.Cli;
import org.topofm.support.Noise;
import org.topofm.support.Tables;
import org.topofm.support.TrialCohort;
import org.topofm.support.Writers;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;

/** What an export says of itself. */
class ProvenanceTest {
  private static final String SMALL =
      "--set activity --size 16 --stage 1 --weights untrained --out";

  @TempDir Path folder;

  private static String any(Random random, String... choices) {
    return choices[random.nextInt(choices.length)] + " ";
  }

  private static String drawnFlags(Random random, String command, boolean trials) {
    String signal =
        any(random, "", "--band 3-27", "--band none --low-pass 30")
            + any(random, "", "--notch 20", "--average-reference")
            + any(random, "", "--segment 1 --overlap 0.5", "--resample 72", "--crop 1-9")
            + any(random, "", "--reject auto", "--exclude C3", "--repair")
            + any(
                random,
                "--set activity,katz,mobility",
                "--set higuchi,hurst,skewness --setting higuchi-k=4")
            + (trials
                ? "--events 1=a,2=b --window 0:1.5 " + any(random, "", "--align subject")
                : any(random, "", "--classes case=x,control=y", "--shard 2/2"));
    String maps =
        any(random, "", "--scaling z", "--scaling recording")
            + any(random, "", "--colours grey", "--colours rgb")
            + any(
                random,
                "--size 16",
                "--size 24 --interpolation spline",
                "--size 16 --layout clinical-19");
    String rows = any(random, "", "--per trial");
    return signal
        + switch (command) {
          case "features" -> rows;
          case "maps" -> maps;
          default ->
              rows
                  + maps
                  + "--weights untrained "
                  + any(
                      random,
                      "--stage 1",
                      "--stage 1 --pooling 2",
                      "--stage 2 --engine onnxruntime");
        };
  }

  private static Map<String, String> digests(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .filter(Files::isRegularFile)
          .collect(Collectors.toMap(file -> root.relativize(file).toString(), Digest::of));
    }
  }

  @Test
  void anyExportIsMadeAgainFromItsProvenanceAlone() throws IOException {
    Path rest = Noise.cohort(folder.resolve("rest"), 1, "s", "case", "control");
    Path trials = new TrialCohort(1, 0.5, 0, false, 1).write(folder.resolve("trials"));
    for (int seed = 0; seed < 12; seed++) {
      Random random = Seeds.random(seed);
      String command = List.of("features", "maps", "embed").get(seed % 3);
      String flags = drawnFlags(random, command, seed % 2 == 0);
      String name =
          command.equals("maps") ? "maps" : "e." + any(random, "npy", "csv", "tsv").strip();
      Path first = folder.resolve("first" + seed);
      Path again = folder.resolve("again" + seed);
      Cli.ok(
          command, seed % 2 == 0 ? trials : rest, flags, "--cache none --out", first.resolve(name));
      Cli.ok(
          command,
          "--config",
          first.resolve(command.equals("maps") ? "maps/provenance.json" : "e.provenance.json"),
          "--cache none --out",
          again.resolve(name));
      assertThat(digests(again))
          .as(command + " " + flags)
          .hasSizeGreaterThan(1)
          .isEqualTo(digests(first));
    }
  }

  @Test
  void aConfigsPipelineIsExportedAsItsFlagsWouldBe() {
    Path data = Noise.write(folder.resolve("a.csv"), Noise.of(1, 8, 10), 128);
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "signal: {band: 3-27, segment: 2}\n"
                + "maps: {colours: grey, size: 32}\n"
                + "stage: 1\n"
                + "pipelines: [{handcrafted: katz}, {deep: activity}, {deep: hurst}]");
    Cli.ok(
        "embed",
        data,
        "--config",
        config,
        "--size 16 --weights untrained --out",
        folder.resolve("a.npy"));
    Cli.ok("embed", data, "--band 3-27 --segment 2 --colours grey", SMALL, folder.resolve("b.npy"));
    assertThat(folder.resolve("a.npy")).hasSameBinaryContentAs(folder.resolve("b.npy"));
    assertThat(folder.resolve("a.provenance.json"))
        .hasSameTextualContentAs(folder.resolve("b.provenance.json"))
        .content()
        .contains("27.0", "grey", "a.csv");
    Cli.ok(
        "features",
        data,
        "--config",
        config,
        "--pipeline deep-hurst --out",
        folder.resolve("f.csv"));
    assertThat(Tables.read(folder.resolve("f.csv")))
        .hasSize(5)
        .allMatch(row -> row.containsKey("hurst.Fp1"));
    Cli.run("features --config", config, "--out", folder.resolve("f.csv")).refused("no DATA");
  }

  @Test
  void featuresGoIntoAMatrixWhoseRowsHaveTheirStartsAndCovariates() throws IOException {
    Noise.cohort(folder.resolve("data"), 1, "s", "case");
    Path table =
        Writers.text(
            folder.resolve("people.csv"),
            "subject,label,score,start\ns0,a,-1.5,x\ns1,a,2,x\ns2,b,3,x\ns3,b,4,=1");
    for (String name : List.of("f.csv", "f.mat", "f.npy")) {
      Cli.ok(
          "features",
          folder.resolve("data"),
          "--labels",
          table,
          "--set activity --crop 1- --segment 4 --out",
          folder.resolve(name));
    }
    assertThat(Files.readAllLines(folder.resolve("f.rows.csv")))
        .startsWith(
            "subject,label,recording,segment,start,weights_saw,batch,file"
                + " format,score,covariate.start",
            "s0,a,s0,0,1,false,,csv,-1.5,x",
            "s0,a,s0,1,5,false,,csv,-1.5,x")
        .endsWith("s3,b,s3,1,5,false,,csv,4,'=1");
    Map<String, String> row = Tables.read(folder.resolve("f.csv")).get(3);
    assertThat(row).hasSize(4 + 8);
    double value = Double.parseDouble(row.get("activity.Fp2"));
    assertThat(Npy.readMatrix(folder.resolve("f.npy")))
        .hasDimensions(8, 8)
        .satisfies(rows -> assertThat(rows[3][1]).isEqualTo((float) value));
    try (MatFile mat = Mat5.readFromFile(folder.resolve("f.mat").toFile())) {
      assertThat(mat.getMatrix("features").getDouble(3, 1)).isEqualTo(value);
    }
  }

  @Test
  void normsThatSawTheTestSubjectsAreRefusedThoughAnotherExportTookTheName() {
    Path data = Noise.cohort(folder.resolve("data"), 1, "s", "case", "control");
    Cli.ok("embed", data, "--scaling z", SMALL, folder.resolve("e.csv"));
    Cli.ok("embed", data, SMALL, folder.resolve("e.npy"));
    Function<String, Cli> run =
        file ->
            Cli.run(
                "run",
                Writers.text(
                    folder.resolve("c.yaml"),
                    "controls: []\n"
                        + "protocols: [{name: subject-kfold, folds: 2}]\n"
                        + "pipelines: [{imported: "
                        + file
                        + "}]"),
                "--data",
                data,
                "--out",
                folder.resolve("out"));
    run.apply("e.csv").refused("norms were fitted on s0", "unseen");
    assertThat(run.apply("e.npy").code()).isZero();
  }
}
