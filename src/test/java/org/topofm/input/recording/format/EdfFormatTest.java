package org.topofm.input.recording.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;

class EdfFormatTest {

  @TempDir Path folder;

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
    for (double[] channel : SampleFiles.values(recording)) {
      assertThat(channel[399]).isCloseTo(199.5, within(0.01));
    }
  }

  @Test
  void rateComesFromTheChannelsThatAreKept() {
    Path file =
        new Edf(4, 1)
            .signal("Cz", "uV", 2, 50, Math::sin)
            .signal("EMG", "uV", 2, 400, Math::sin)
            .write(folder.resolve("a.edf"));
    assertThat(RecordingReader.read(file, ReadOptions.NONE).header().rate()).isEqualTo(50);
  }

  @Test
  void oneNamedElectrodeKeepsTheNumberedOnes() {
    Edf edf = new Edf(1, 1);
    IntStream.rangeClosed(1, 32).forEach(c -> edf.signal("E" + c, "uV", 2, 8, Math::sin));
    Path file =
        edf.signal("Cz", "uV", 2, 8, Math::sin)
            .signal("Plet", "", 2, 8, Math::sin)
            .write(folder.resolve("a.edf"));
    assertThat(RecordingReader.read(file, ReadOptions.NONE).header().used())
        .hasSize(33)
        .doesNotContain("Plet");
  }

  @Test
  void wrongCountsGiveTheWholeRecordsAndWarn() {
    for (String count : List.of("1", "99999999")) {
      Cli result =
          Cli.ok(
              "inspect",
              Edf.of(SampleFiles.NAMES, SampleFiles.VALUES, 128)
                  .declaring(count)
                  .write(folder.resolve("a.edf")));
      assertThat(result.out()).contains("768 samples");
      assertThat(result.err()).contains("warning", "6 whole");
    }
  }

  @Test
  void segmentsThatTouchBadAnnotationAreLeftOut() {
    Path file =
        Edf.of(SampleFiles.NAMES, SampleFiles.VALUES, 128)
            .marking("BAD_move", 2, 2)
            .write(folder.resolve("a.edf"));
    Cli.ok("features --set activity --segment 1", file, "--out", folder.resolve("f.csv"));
    assertThat(Tables.read(folder.resolve("f.csv")))
        .extracting(row -> row.get("segment"))
        .containsExactly("0", "1", "4", "5");
  }

  @Test
  void slowerEdfChannelsAreInterpolatedAcrossStretches() {
    Path file =
        new Edf(1500, 1)
            .signal("Cz", "uV", 2, 50, t -> Math.sin(0.7 * t))
            .signal("Fz", "uV", 2, 200, t -> 0)
            .write(folder.resolve("a.edf"));
    double[] slow = SampleFiles.values(RecordingReader.read(file, ReadOptions.NONE))[0];
    assertThat(
            IntStream.range(4000, 296_000)
                .mapToDouble(t -> Math.abs(slow[t] - Math.sin(0.7 * t / 4)))
                .max()
                .orElseThrow())
        .isLessThan(2e-3);
  }
}
