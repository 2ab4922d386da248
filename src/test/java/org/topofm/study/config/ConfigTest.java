package org.topofm.study.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.support.Writers;

class ConfigTest {
  private static Config parse(String text) {
    return ConfigReader.parse("c", "c.yaml", text, Path.of("c.yaml"));
  }

  @Test
  void everyShippedConfigIsListedAndScoresUnseenSubjects() {
    assertThat(
            Arrays.stream(new File("training-configs").listFiles())
                .map(file -> Text.stem(file.toPath())))
        .containsExactlyInAnyOrderElementsOf(ConfigReader.BUILT_IN);
    for (String name : ConfigReader.BUILT_IN) {
      assertThat(ConfigReader.load(name).pipelines())
          .allMatch(pipeline -> pipeline.protocols().get(0).name().equals("subject-kfold"));
    }
    assertThat(ConfigReader.load("feature-maps").pipelines())
        .hasSize(34)
        .extracting(Pipeline::name)
        .contains("deep-time", "handcrafted-gabor", "deep-higuchi");
  }

  @Test
  void pipelinesInheritKeyByKey() {
    Config config =
        parse(
            "signal: {band: 1-40, segment: 2}\n"
                + "pipelines:\n"
                + "  - {for: {s: [4, whole]}, name: p<s>, handcrafted: time, signal: {segment:"
                + " <s>}, channels: [t3, FZ]}");
    assertThat(config.pipelines())
        .extracting(
            pipeline ->
                List.of(
                    pipeline.name(),
                    pipeline.signal().high(),
                    pipeline.signal().segment(),
                    pipeline.inputs().recipe().channels()))
        .containsExactly(
            List.of("p4", 40.0, 4.0, List.of("T7", "Fz")),
            List.of("pwhole", 40.0, 0.0, List.of("T7", "Fz")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "protocls: []|did you mean 'protocols'",
        "signal: {segmnt: 5}|did you mean 'segment'",
        "classifiers: [{type: svm, cots: 1}]|did you mean 'cost'",
        "classifiers: [{type: knn, k: 0}]|whole number from 1",
        "features: {gabor-filters: 9}|from 3 to 5",
        "signal: {band: 50-1}|not a band",
        "seed: [1|not valid YAML",
        "compare: [[a, b]]|unknown pipeline",
        "pipelines: []|stands twice",
        "controls: [nuisanse]|did you mean 'nuisance'"
      })
  void mistakesNameTheirLineAndTheFix(String line, String words) {
    assertThatThrownBy(() -> parse("pipelines: [{handcrafted: time}]\n# note\n" + line))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("c.yaml, line 3")
        .hasMessageContaining(words);
  }

  @Test
  void configsOpenHoweverWindowsSavedThem(@TempDir Path folder) {
    Path file =
        Writers.bytes(
            folder.resolve("c.yaml"),
            "\uFEFFdescription: \u00b5V\r\npipelines:\r\n  - handcrafted: time\r\n"
                .getBytes(StandardCharsets.UTF_16LE));
    assertThat(ConfigReader.load(file.toString()).description()).isEqualTo("\u00b5V");
  }
}
