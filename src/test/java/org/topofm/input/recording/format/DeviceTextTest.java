package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cli.Main;
import org.topofm.core.Text;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Sidecars;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

class DeviceTextTest {
  @TempDir Path folder;

  private Header header(double rate, String text) {
    return RecordingReader.read(
            Writers.text(folder.resolve("a.csv"), text), ReadOptions.NONE.with(rate, List.of()))
        .header();
  }

  @Test
  void everyDeviceGivesItsEegAndNothingElse() {
    for (DeviceFiles.Sample sample : DeviceFiles.all(folder)) {
      Recording recording = RecordingReader.read(sample.file(), ReadOptions.NONE);
      double[][] expected = new double[sample.channels()][];
      Arrays.setAll(
          expected,
          c ->
              IntStream.range(0, DeviceFiles.ROWS)
                  .mapToDouble(t -> DeviceFiles.value(c, t))
                  .toArray());
      assertThat(recording.header().rate()).as("%s", sample).isEqualTo(sample.rate());
      assertThat(recording.header().breaks()).as("%s", sample).isEmpty();
      assertThat(SampleFiles.values(recording)).as("%s", sample).isDeepEqualTo(expected);
    }
  }

  @Test
  void packetsGiveTheRateAndOnlyTrueGaps() {
    Random jitter = new Random(1);
    double[] packets =
        IntStream.range(0, 400)
            .mapToDouble(p -> p * 10 / 250.0 + (p < 200 ? 0 : 3) + 0.008 * jitter.nextDouble())
            .toArray();
    Header header =
        header(
            0,
            IntStream.range(0, 4000)
                .mapToObj(t -> Text.format("%.4f,%d,%d%n", packets[t / 10], t % 7, t % 5))
                .collect(Collectors.joining("", "time,Fz,Cz\n", "")));
    assertThat(header.rate()).isCloseTo(250, within(0.25));
    assertThat(header.breaks()).containsExactly(2000);
  }

  @Test
  void noBreakSpacesDoNotHideTheDevice() {
    String text =
        "Sample Index, EXG Channel 0, Not Used\n0, 1.5, 7\n1, 2.5, 9\n".replace(' ', '\u00a0');
    assertThat(header(250, text).used()).containsExactly("EXG Channel 0");
  }

  @Test
  void shortTableWithHeaderKeepsItsColumns() {
    assertThat(header(100, "Fz,Cz,Pz,O1,Marker\n1,2,3,4\n2,3,4,6,go\n").used())
        .containsExactly("Fz", "Cz", "Pz", "O1");
  }

  @Test
  void blocksAreChannelsInTurn() {
    ReadOptions given = SampleFiles.GIVEN;
    Path file = Writers.text(folder.resolve("a.txt"), "1\n2\n3\n4\n5\n6\n");
    Recording recording =
        RecordingReader.read(
            file,
            new ReadOptions(
                128, given.naming(), "", Orientation.BLOCKS, "", Sidecars.NONE, EventChoice.NONE));
    assertThat(SampleFiles.values(recording))
        .isDeepEqualTo(new double[][] {{1, 2}, {3, 4}, {5, 6}});
    Cli.run("inspect --rate 1 --channels-in blocks --channels Fz,Cz,Pz,O1", file).refused("a.txt");
  }

  @Test
  @Tag("long")
  void fortyMegabytesInRowsFitSmallHeap() throws Exception {
    String row =
        IntStream.range(0, 1_700_000)
            .mapToObj(t -> t % 97 + ".25")
            .collect(Collectors.joining(",", "", "\n"));
    Path file = Writers.text(folder.resolve("rows.csv"), row.repeat(4));
    Process process = Cli.process("-Xmx512m", Main.class, "inspect --rate 128", file).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains("4 channels, 1700000 samples");
  }
}
