package org.topofm.recording.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.recording.Header;
import org.topofm.recording.ReadOptions;
import org.topofm.recording.Recording;
import org.topofm.recording.Span;
import org.topofm.signal.Repair;
import org.topofm.support.Writers;

/** Files that MNE-Python wrote; write-fif.py beside them says what they hold. */
class FifFormatTest {
  static final List<String> FILES = List.of("marked_raw.fif", "plain-epo.fif");

  @TempDir Path folder;

  static Path copy(Path folder, String name) throws IOException {
    try (InputStream in = FifFormatTest.class.getResourceAsStream(name)) {
      return Writers.bytes(folder.resolve(name), in.readAllBytes());
    }
  }

  private Recording read(String name) throws IOException {
    return RecordingReader.read(copy(folder, name), ReadOptions.NONE);
  }

  @Test
  void epochsHaveTheirValuesAndBreaks() throws IOException {
    Recording recording = read("plain-epo.fif");
    double[][] values = SampleFiles.values(recording);
    assertThat(recording.header().edges()).containsExactly(0, 128, 256, 384);
    assertThat(values.length).isEqualTo(12);
    for (int c = 0; c < values.length; c++) {
      for (int t = 0; t < 384; t++) {
        assertThat(values[c][t])
            .isCloseTo((c + 1) * Math.sin(2 * Math.PI * (c + 2) * t / 64), within(1e-5));
      }
    }
  }

  @Test
  void croppedRawKeepsItsBadChannelsAndStretches() throws IOException {
    Header header = read("marked_raw.fif").header();
    assertThat(header.rate()).isEqualTo(64);
    assertThat(header.used()).hasSize(11).doesNotContain("C3", "Heart");
    assertThat(header.bad()).containsExactly(new Span(64, 128));
  }

  @Test
  void repairAgreesWithInterpolateBads() throws IOException {
    Recording recording = read("marked_raw.fif");
    Recording repaired =
        Repair.of(recording.header(), List.of("C3"), new double[0]).apply(recording);
    double[] expected =
        Files.readAllLines(copy(folder, "interpolated-c3.txt")).stream()
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(repaired.samples().read(new int[1], 0, 16)[0])
        .containsExactly(expected, within(0.05));
  }
}
