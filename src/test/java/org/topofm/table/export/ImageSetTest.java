package org.topofm.table.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.io.Npy;
import org.topofm.core.math.Seeds;
import org.topofm.map.topomap.Images;
import org.topofm.map.topomap.Picture;
import org.topofm.support.Cli;
import org.topofm.support.Noise;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Whose an image is. */
class ImageSetTest {
  private static final String SMALL = "--stage 1 --size 16 --weights untrained --cache none --out";

  @TempDir Path folder;

  private void images(String... paths) {
    for (int i = 0; i < paths.length; i++) {
      Random random = Seeds.random(i);
      Picture noise = (y, rgb) -> Arrays.setAll(rgb, x -> random.nextInt(1 << 24));
      Writers.bytes(folder.resolve("images/" + paths[i] + ".png"), Images.png(noise.image(16)));
    }
  }

  private List<String> rows(Path data, String flags) {
    Cli.ok("embed", data, flags, SMALL, folder.resolve("e.npy"));
    return Tables.read(folder.resolve("e.rows.csv")).stream()
        .map(row -> row.get("subject") + " " + row.get("label"))
        .toList();
  }

  private Cli finetune(Path data) {
    return Cli.run(
        "finetune",
        Writers.text(
            folder.resolve("c.yaml"),
            "pipelines: [{deep: katz}]\nfinetune: {epochs: 1, batch: 4}\nstage: 1\n"
                + (data.endsWith("images") ? "maps: {size: 16}" : "")),
        "--weights untrained --data",
        data,
        "--out",
        folder.resolve("tuned"));
  }

  @ParameterizedTest
  @CsvSource({
    "case/s1/0 case/s1/1 control/s2/0, s1 case;s1 case;s2 control",
    "case/s1_run1-0 case/s1_run2-0 control/sub-02, s1 case;s1 case;sub-02 control",
    "test/case/s1-0 train/case/s2-0 train/control/s3-0, s1 case;s2 case;s3 control",
    "hurst/case/s1-0 katz/case/s1-0 katz/control/s2-0, s1 case;s1 case;s2 control"
  })
  void foldersFollowTheRulesOfRecordings(String paths, String expected) {
    images(paths.split(" "));
    assertThat(rows(folder.resolve("images"), "")).containsExactly(expected.split(";"));
  }

  @Test
  void aTestFolderIsLeftOutAndAValidationFolderValidates() {
    images(
        "train/a/s1-0",
        "train/a/s2-0",
        "train/b/s3-0",
        "train/b/s4-0",
        "val/a/v1-0",
        "val/b/v2-0",
        "test/a/t1-0",
        "test/b/s4-1");
    assertThat(finetune(folder.resolve("images")).err())
        .contains("2 images of the test folder are left out", "will have seen them: s4");
    JsonNode made = Tables.json(folder.resolve("tuned/provenance.json"));
    assertThat(made.get("validationSubjects").toString()).isEqualTo("[\"v1\",\"v2\"]");
    assertThat(made.at("/pictures/training").asInt()).isEqualTo(4);
  }

  private Path manifest() {
    StringBuilder lines = new StringBuilder("path,subject,label\n");
    for (int r = 0; r < 8; r++) {
      Noise.write(folder.resolve("r" + r + ".csv"), Noise.of(r, 8, 5), 128);
      lines.append("r" + r + ".csv,p" + r / 2 + (r < 4 ? ",<65\n" : ",>65\n"));
    }
    return Writers.text(folder.resolve("m.csv"), lines.toString());
  }

  @Test
  void mapsKeepTheirSubjectsAndClassesOverShardsAndNotThoseOfOtherSettings() {
    Path maps = folder.resolve("maps");
    Cli.ok("maps", manifest(), "--set katz --size 16 --segment 2 --out", maps);
    for (String shard : List.of("1/2", "2/2")) {
      Cli.ok("maps", manifest(), "--set activity --size 16 --shard", shard, "--out", maps);
    }
    assertThat(rows(maps, "--per subject")).containsExactly("p0 <65", "p1 <65", "p2 >65", "p3 >65");
    assertThat(rows(maps.resolve("activity"), "")).hasSize(8);
    assertThat(Cli.ok("embed", maps, SMALL, folder.resolve("e.npy")).err())
        .contains("Passed over images", "katz");
  }

  @Test
  void weightsTunedOnMapsKnowTheRecordingsAndTheirRecipe() {
    Cli.ok(
        "maps",
        manifest(),
        "--set activity --size 16 --colours grey --scaling z --out",
        folder.resolve("maps"));
    assertThat(finetune(folder.resolve("maps")).code()).isZero();
    Path weights = folder.resolve("tuned/weights.safetensors");
    assertThat(
            Cli.ok(
                    "embed",
                    folder.resolve("r0.csv"),
                    "--weights",
                    weights,
                    "--out",
                    folder.resolve("a.npy"))
                .err())
        .contains("fine-tuned on r0");
    Cli.ok(
        "embed",
        folder.resolve("maps/activity/_65/r0-0.png"),
        "--weights",
        weights,
        "--out",
        folder.resolve("b.npy"));
    assertThat(
            Tables.error(
                Npy.readMatrix(folder.resolve("a.npy"))[0],
                Npy.readMatrix(folder.resolve("b.npy"))[0]))
        .isLessThan(1e-5);
  }
}
