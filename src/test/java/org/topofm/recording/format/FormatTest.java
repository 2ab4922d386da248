package org.topofm.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.cohort.SyntheticCohort;
import org.topofm.montage.Electrodes;
import org.topofm.recording.Channel;
import org.topofm.recording.ReadOptions;
import org.topofm.recording.Recording;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import us.hebi.matlab.mat.format.Mat5;

public class FormatTest {
  private static final List<String> NAMES = List.of("Fp1", "Cz", "O2");
  private static final double[][] VALUES =
      Arrays.copyOf(new SyntheticCohort(1, 6, 0, 0, 1).signals(0), 3);
  private static final ReadOptions GIVEN = ReadOptions.NONE.with(128, NAMES);

  @TempDir Path folder;

  static double[][] values(Recording recording) {
    return recording
        .samples()
        .read(
            recording.header().indices(recording.header().used()), 0, recording.header().samples());
  }

  /** One recording in every format and layout. */
  public static List<Path> everyFormat(Path folder) throws IOException {
    List<Path> files =
        new ArrayList<>(
            List.of(
                Edf.of(NAMES, VALUES, 128)
                    .discontinuous(record -> record)
                    .write(folder.resolve("a.edf")),
                Edf.of(NAMES, VALUES, 128).bdf().write(folder.resolve("b.bdf")),
                Writers.mat(folder.resolve("c.mat"), Map.of("x", Writers.matrix(VALUES))),
                Writers.mat(
                    folder.resolve("d.mat"),
                    Map.of(
                        "x",
                        Writers.matrix(Writers.transposed(VALUES)),
                        "events",
                        Mat5.newMatrix(4, 2))),
                Writers.eeglab(folder.resolve("e.set"), NAMES, VALUES, 128, 1, false, true),
                Writers.eeglab(folder.resolve("f.set"), NAMES, VALUES, 128, 1, true, false),
                Writers.npy(folder.resolve("g.npy"), VALUES, false, LITTLE_ENDIAN),
                Writers.npy(
                    folder.resolve("h.npy"),
                    Writers.transposed(VALUES),
                    true,
                    ByteOrder.BIG_ENDIAN),
                Writers.npy(folder.resolve("i.npy"), VALUES, true, LITTLE_ENDIAN),
                Writers.text(
                    folder.resolve("j.csv"), "Fp1,Cz,O2\n" + Writers.lines(VALUES, ",", false)),
                Writers.text(folder.resolve("k.txt"), Writers.lines(VALUES, "\t", true)),
                Edf.of(NAMES, VALUES, 128).write(folder.resolve("misnamed.csv"))));
    for (String format : List.of("INT_16", "INT_32", "IEEE_FLOAT_32", "ASCII")) {
      for (boolean multiplexed : List.of(true, false)) {
        files.add(
            Writers.brainVision(
                folder.resolve(format + multiplexed + ".vhdr"),
                NAMES,
                VALUES,
                128,
                format,
                multiplexed,
                multiplexed ? UTF_8 : ISO_8859_1));
      }
    }
    return files;
  }

  @Test
  void everyFormatGivesTheSameSamplesAndFeatures() throws IOException {
    for (Path file : everyFormat(folder)) {
      Recording recording = RecordingReader.read(file, GIVEN);
      assertThat(recording.header().rate()).isEqualTo(128);
      for (int c = 0; c < 3; c++) {
        assertThat(values(recording)[c])
            .as(file.toString())
            .containsExactly(VALUES[c], within(0.008));
      }
      assertThat(recording.samples().read(new int[] {2, 0}, 127, 130)[0])
          .containsExactly(Arrays.copyOfRange(VALUES[2], 127, 257), within(0.008));
      Cli.ok(
          "features",
          file,
          "--rate 128 --channels Fp1,Cz,O2 --band none --segment whole --set mean --cache none"
              + " --out",
          folder.resolve("out/f.csv"));
      assertThat(Tables.number(folder.resolve("out/f.csv"), "mean.Cz"))
          .isCloseTo(Arrays.stream(VALUES[1]).average().orElseThrow(), within(1e-3));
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
  void edfUnitsCommasShortRecordsAndOpenCount() {
    Edf edf = new Edf(8, 0.25).decimalCommas().declaring("-1").annotations();
    Map<String, Double> units =
        new TreeMap<>(Map.of("uV", 1.0, "\u00b5V", 1.0, "mV", 1e3, "V", 1e6, "nV", 1e-3));
    Iterator<String> names = Electrodes.CLINICAL_19.iterator();
    units.forEach(
        (unit, microvolts) ->
            edf.signal(names.next(), unit, 500 / microvolts, 50, t -> 0.5 * t / microvolts));
    Recording recording =
        RecordingReader.read(
            edf.annotations()
                .signal("Status", "", 1, 50, t -> 0)
                .signal("Fp1", "uV", 1, 50, t -> 0)
                .write(folder.resolve("a.edf")),
            ReadOptions.NONE);
    assertThat(recording.header().rate()).isEqualTo(200);
    assertThat(recording.header().channels())
        .extracting(Channel::leftOut)
        .containsExactly(null, null, null, null, null, "not EEG", "repeats an earlier channel");
    for (double[] channel : values(recording)) {
      assertThat(channel[399]).isCloseTo(199.5, within(0.01));
    }
  }

  @Test
  void slowerEdfChannelsAreInterpolatedAcrossStretches() {
    Path file =
        new Edf(1500, 1)
            .signal("Cz", "uV", 2, 50, t -> Math.sin(0.7 * t))
            .signal("ECG", "uV", 2, 200, t -> 0)
            .write(folder.resolve("a.edf"));
    double[] slow = values(RecordingReader.read(file, ReadOptions.NONE))[0];
    assertThat(
            IntStream.range(4000, 296_000)
                .mapToDouble(t -> Math.abs(slow[t] - Math.sin(0.7 * t / 4)))
                .max()
                .orElseThrow())
        .isLessThan(2e-3);
  }

  @Test
  void gapsAndEpochsBecomeBreaks() throws IOException {
    assertThat(
            RecordingReader.read(
                    Edf.of(NAMES, VALUES, 128)
                        .discontinuous(record -> record + (record < 2 ? 0.5 : 9))
                        .write(folder.resolve("a.edf")),
                    GIVEN)
                .header()
                .edges())
        .containsExactly(0, 256, 768);
    assertThat(
            RecordingReader.read(
                    Writers.eeglab(folder.resolve("b.set"), NAMES, VALUES, 128, 3, false, true),
                    GIVEN)
                .header()
                .edges())
        .containsExactly(0, 256, 512, 768);
    Writers.text(
        folder.resolve("c.vmrk"),
        "[Marker Infos]\n"
            + "Mk1=New Segment,,1,1,0\n"
            + "Mk2=Stimulus,S1,9,1,0\n"
            + "Mk3=New Segment,,101,1,0\n");
    Writers.brainVision(folder.resolve("c.vhdr"), NAMES, VALUES, 128, "INT_16", true, UTF_8);
    assertThat(RecordingReader.read(folder.resolve("c.eeg"), GIVEN).header().edges())
        .containsExactly(0, 100, 768);
  }

  @Test
  void matStructsOfBothVersionsGiveRateAndNames() throws Exception {
    Path five =
        Writers.mat(
            folder.resolve("s.mat"),
            Map.of(
                "rec",
                Mat5.newStruct()
                    .set(
                        "data",
                        Writers.matrix(
                            IntStream.range(0, 3)
                                .mapToObj(
                                    c ->
                                        IntStream.range(10 * c, 10 * c + 8)
                                            .asDoubleStream()
                                            .toArray())
                                .toArray(double[][]::new)))
                    .set("fs", Mat5.newScalar(250))
                    .set(
                        "labels",
                        Mat5.newCell(1, 3)
                            .set(0, Mat5.newString("Fz"))
                            .set(1, Mat5.newString("Cz"))
                            .set(2, Mat5.newString("T3")))));
    for (Path file :
        List.of(five, Path.of(FormatTest.class.getResource("struct-v73.mat").toURI()))) {
      Recording recording = RecordingReader.read(file, ReadOptions.NONE);
      assertThat(List.of(recording.header().rate(), recording.header().used()))
          .isEqualTo(List.of(250.0, List.of("Fz", "Cz", "T7")));
      assertThat(values(recording)[2]).containsExactly(20, 21, 22, 23, 24, 25, 26, 27);
    }
  }

  @Test
  void ambiguousAndImpossibleFilesNameTheirCause() throws IOException {
    Path two =
        Writers.mat(
            folder.resolve("two.mat"),
            Map.of("rest", Writers.matrix(VALUES), "task", Writers.matrix(VALUES)));
    Cli.run("inspect --rate 128", two).refused("rest, task", "--variable");
    assertThat(
            Cli.ok("inspect --json --rate 128 --variable task", two).json().get("samples").asInt())
        .isEqualTo(768);
    Cli.run(
            "inspect --rate 128",
            Writers.npy(folder.resolve("square.npy"), new double[5][5], false, LITTLE_ENDIAN))
        .refused("--channels-in");
    Cli.run(
            "inspect",
            Edf.of(NAMES, VALUES, 128).declaring("99999999").write(folder.resolve("long.edf")))
        .refused("long.edf", "cut off");
    Cli.run(
            "inspect --rate 1 --channels-in rows",
            Writers.npy(folder.resolve("wide.npy"), new double[2000][3], false, LITTLE_ENDIAN))
        .refused("limit of 1024");
  }

  @ParameterizedTest
  @CsvSource({
    "EEG Fp1-REF,Fp1",
    "fp1-le,Fp1",
    "FP1.,Fp1",
    "T3,T7",
    "Cz..,Cz",
    "EEG T6-A2,P8",
    "C3:M2,C3",
    "tp9,TP9",
    "Fp1-F7,",
    "EEG Fpz-Cz,",
    "ECG,",
    "EOG left,",
    "A1,",
    "C7,"
  })
  void labelsResolveToElectrodes(String label, String electrode) {
    assertThat(Electrodes.resolve(label).orElse(null)).isEqualTo(electrode);
  }
}
