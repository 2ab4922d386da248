package org.topofm.input.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.recording.Recording;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class RecordingReaderTest {

  @TempDir Path folder;

  @Test
  void everyFormatGivesTheSameSamplesAndFeatures() throws IOException {
    for (Path file : SampleFiles.everyFormat(folder)) {
      Recording recording = RecordingReader.read(file, SampleFiles.GIVEN);
      assertThat(recording.header().rate()).isEqualTo(128);
      for (int c = 0; c < 3; c++) {
        assertThat(SampleFiles.values(recording)[c])
            .as(file.toString())
            .containsExactly(SampleFiles.VALUES[c], within(0.008));
      }
      assertThat(recording.samples().read(new int[] {2, 0}, 127, 130)[0])
          .containsExactly(Arrays.copyOfRange(SampleFiles.VALUES[2], 127, 257), within(0.008));
      Cli.ok(
          "features",
          file,
          "--rate 128 --channels Fp1,Cz,O2 --band none --segment whole --set mean --cache none"
              + " --out",
          folder.resolve("out/f.csv"));
      assertThat(Tables.number(folder.resolve("out/f.csv"), "mean.Cz"))
          .isCloseTo(Arrays.stream(SampleFiles.VALUES[1]).average().orElseThrow(), within(1e-3));
    }
  }

  @Test
  void realFilesReadAsMneReadsThem() {
    JsonNode expected = Tables.json(Shared.path("formats/expected.json"));
    assertThat(expected).hasSize(10);
    for (String name :
        Stream.concat(
                StreamSupport.stream(
                    ((Iterable<String>) expected::fieldNames).spliterator(), false),
                Stream.of("eeglab/test_raw_h5.set"))
            .toList()) {
      JsonNode wanted = expected.get(name.replace("_h5", ""));
      JsonNode read = Cli.ok("inspect --json", Shared.path("formats/" + name)).json();
      assertThat(
              List.of(
                  read.get("rate").asDouble(),
                  read.get("samples").asInt(),
                  read.get("channels").size()))
          .as(name)
          .isEqualTo(
              List.of(
                  wanted.get("rate").asDouble(),
                  wanted.get("samples").asInt(),
                  wanted.get("channels").size()));
      for (int c = 0; c < wanted.get("microvolts").size(); c++) {
        JsonNode levels = wanted.get("microvolts").get(wanted.get("channels").get(c).asText());
        assertThat(wanted.get("channels").get(c).asText())
            .startsWith(read.get("channels").get(c).get("label").asText());
        for (String key : List.of("mean", "std")) {
          assertThat(read.get("channels").get(c).get(key).asDouble())
              .as(name + " " + key)
              .isCloseTo(levels.get(key).asDouble(), within(1e-5 * levels.get("std").asDouble()));
        }
      }
    }
    Cli.run("inspect", Shared.path("formats/edf/SC4001EC-Hypnogram.edf"))
        .refused("annotations only");
  }

  @Test
  void gapsAndEpochsBecomeBreaks() throws IOException {
    assertThat(
            RecordingReader.read(
                    Edf.of(SampleFiles.NAMES, SampleFiles.VALUES, 128)
                        .discontinuous(record -> record + (record < 2 ? 0.5 : 9))
                        .write(folder.resolve("a.edf")),
                    SampleFiles.GIVEN)
                .header()
                .edges())
        .containsExactly(0, 256, 768);
    assertThat(
            RecordingReader.read(
                    Writers.eeglab(
                        folder.resolve("b.set"),
                        SampleFiles.NAMES,
                        SampleFiles.VALUES,
                        128,
                        3,
                        false,
                        true),
                    SampleFiles.GIVEN)
                .header()
                .edges())
        .containsExactly(0, 256, 512, 768);
    Writers.text(
        folder.resolve("c.vmrk"),
        "[Marker Infos]\n"
            + "Mk1=New Segment,,1,1,0\n"
            + "Mk2=Stimulus,S1,9,1,0\n"
            + "Mk3=New Segment,,101,1,0\n");
    Writers.brainVision(
        folder.resolve("c.vhdr"),
        SampleFiles.NAMES,
        SampleFiles.VALUES,
        128,
        "INT_16",
        true,
        UTF_8);
    assertThat(RecordingReader.read(folder.resolve("c.eeg"), SampleFiles.GIVEN).header().edges())
        .containsExactly(0, 100, 768);
  }

  @Test
  void ambiguousAndImpossibleFilesNameTheirCause() throws IOException {
    Path two =
        Writers.mat(
            folder.resolve("two.mat"),
            Map.of(
                "rest",
                Writers.matrix(SampleFiles.VALUES),
                "task",
                Writers.matrix(SampleFiles.VALUES)));
    Cli.run("inspect --rate 128", two).refused("rest, task", "--variable");
    assertThat(
            Cli.ok("inspect --json --rate 128 --variable task", two).json().get("samples").asInt())
        .isEqualTo(768);
    Cli.run(
            "inspect --rate 128",
            Writers.npy(folder.resolve("square.npy"), new double[5][5], false, LITTLE_ENDIAN))
        .refused("--channels-in");
    Cli.run("inspect", Writers.text(folder.resolve("a.xdf"), "XDF:")).refused("XDF", "convert it");
    Cli.run(
            "inspect --rate 1 --channels-in rows",
            Writers.npy(folder.resolve("wide.npy"), new double[2000][3], false, LITTLE_ENDIAN))
        .refused("limit of 1024");
  }
}
