package org.topofm.input.recording.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

class ChannelNamingTest {
  @TempDir Path folder;

  private static Recording named(String labels) {
    List<String> all = Text.split(labels, ",");
    RawRecording raw = new RawRecording(Path.of("a"), all.size(), 1, Samples.of((c, t) -> 0));
    raw.labels = all;
    raw.rate = 128;
    return RecordingReader.finish(Path.of("a"), raw, ReadOptions.NONE);
  }

  @Test
  void bipolarMontagesAndCapsOfSeveralRunsKeepEveryChannel() {
    for (String labels :
        List.of(
            "Fp1-F7,F7-T3,T3-T5,C4-T4,T4-A2", "L1,L2,LA1,RB2,RB3,Z1,C3,O2", "1L,2L,1R,2RB,Cz")) {
      assertThat(named(labels).header().used()).as(labels).hasSize(Text.split(labels, ",").size());
      assertThat(named(labels).notes()).isEmpty();
    }
  }

  @Test
  void streamNamesAndIndicesAreNoPartOfAnElectrode() {
    for (String labels : List.of("Amp 1_Fp1,Amp 1_Cz,Amp 1_T3,Amp 1_ECG", "Fp1[1],Cz[2],T3 (3)")) {
      assertThat(named(labels).header().used()).containsExactly("Fp1", "Cz", "T7");
    }
    assertThat(named("Alpha_Fp1,Alpha_Cz,Alpha_T3").header().used()).isEmpty();
  }

  @Test
  void losingOverAQuarterIsAWarning() {
    assertThat(named("Fz,Cz,Pz,left,ECG,A1").notes()).isEmpty();
    assertThat(named("Fz,Cz,Pz,left,right").notes())
        .singleElement()
        .asString()
        .startsWith("Warning: 2 of 5 channels");
  }

  @Test
  void eeglabKeepsTheLabelsThatItHasAndDoubtsItsDataFile() throws IOException {
    Path file =
        Writers.eeglab(
            folder.resolve("a.set"),
            List.of("Fz", "", "Pz"),
            new double[3][64],
            128,
            1,
            false,
            true);
    assertThat(RecordingReader.read(file, ReadOptions.NONE).header().used())
        .containsExactly("Fz", "Pz");
    Writers.bytes(folder.resolve("earlier-name.fdt"), new byte[1]);
    assertThat(Cli.ok("inspect", file).err()).containsPattern("warning: .*earlier-name.fdt");
    Writers.bytes(folder.resolve("a.fdt"), new byte[4 * 4 * 64]);
    Cli.run("inspect", file).refused("a.fdt", "holds more");
  }
}
