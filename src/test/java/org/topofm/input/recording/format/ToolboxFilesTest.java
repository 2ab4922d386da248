package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Remarks;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Span;
import org.topofm.support.Writers;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Struct;

/** What FieldTrip, EEGLAB and BrainVision say beside the samples. */
class ToolboxFilesTest {
  @TempDir Path folder;

  static Path fieldTrip(Path folder) throws IOException {
    Cell labels = Mat5.newCell(3, 1);
    IntStream.range(0, 3).forEach(c -> labels.set(c, Mat5.newString(SampleFiles.NAMES.get(c))));
    Cell trials =
        Mat5.newCell(1, 2)
            .set(0, Writers.matrix(SampleFiles.VALUES))
            .set(1, Writers.matrix(SampleFiles.VALUES));
    Struct data =
        Mat5.newStruct()
            .set("label", labels)
            .set("trial", trials)
            .set("fsample", Mat5.newScalar(250))
            .set("hdr", Mat5.newStruct().set("Fs", Mat5.newScalar(1000)));
    return Writers.mat(folder.resolve("trip.mat"), Map.of("data", data));
  }

  @Test
  void fieldTripTrialsBreakAndTheStaleRateLoses() throws IOException {
    Recording recording = RecordingReader.read(fieldTrip(folder), ReadOptions.NONE);
    assertThat(recording.header().rate()).isEqualTo(250);
    assertThat(recording.header().edges()).containsExactly(0, 768, 1536);
    assertThat(SampleFiles.values(recording)[2]).endsWith(SampleFiles.VALUES[2]);
  }

  @Test
  void eeglabBoundariesMayBeWordsOrNumbersAndTypesEmpty() throws IOException {
    Struct places = Mat5.newStruct(1, 3);
    Struct events = Mat5.newStruct(1, 3);
    List<Array> types = List.of(Mat5.newScalar(7), Mat5.newString("boundary"), Mat5.newScalar(-99));
    for (int i = 0; i < 3; i++) {
      places
          .set("labels", i, Mat5.newString(SampleFiles.NAMES.get(i)))
          .set("type", i, i == 2 ? Mat5.newString("EOG") : Mat5.newMatrix(0, 0));
      events.set("type", i, types.get(i)).set("latency", i, Mat5.newScalar(100 * i + 100.5));
    }
    Struct set =
        Mat5.newStruct()
            .set("chanlocs", places)
            .set("event", events)
            .set("data", Writers.matrix(SampleFiles.VALUES));
    Map.of("nbchan", 3, "pnts", 768, "trials", 1, "srate", 128)
        .forEach((name, value) -> set.set(name, Mat5.newScalar(value)));
    Header header =
        RecordingReader.read(
                Writers.mat(folder.resolve("a.set"), Map.of("EEG", set)), ReadOptions.NONE)
            .header();
    assertThat(header.edges()).containsExactly(0, 200, 300, 768);
    assertThat(header.used()).containsExactly("Fp1", "Cz");
  }

  @Test
  void interruptedBrainVisionGivesWholeSamplesAndItsBadIntervals() throws IOException {
    Path file =
        Writers.brainVision(
            folder.resolve("a.vhdr"),
            SampleFiles.NAMES,
            SampleFiles.VALUES,
            128,
            "INT_16",
            true,
            UTF_8);
    Writers.bytes(
        folder.resolve("a.eeg"),
        Arrays.copyOf(Files.readAllBytes(folder.resolve("a.eeg")), 500 * 6 + 3));
    Writers.text(
        folder.resolve("a.vmrk"), "[Marker Infos]\nMk1=Bad Interval,Userdefined,101,50,0\n");
    Recording recording = RecordingReader.read(file, ReadOptions.NONE);
    assertThat(recording.header().samples()).isEqualTo(500);
    assertThat(recording.header().bad()).containsExactly(new Span(100, 150));
    assertThat(recording.notes()).anyMatch(Remarks::warns);
  }
}
