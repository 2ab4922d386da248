package org.topofm.input.recording.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.recording.Span;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Read;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** An event's time finds its own samples, through pauses and epochs. */
class ClockTest {
  @TempDir Path folder;

  private static Read read(Path file, String events, String window) {
    return Read.of(file, "events", events, "window", window, "rate", "100", "channels", "C3,Cz,C4");
  }

  @Test
  void everyFormatGivesBackTheSameClassesAndSamples() throws IOException {
    for (int seed = 0; seed < 5; seed++) {
      TrialFiles trials = TrialFiles.of(seed);
      for (Path file : trials.everyFormat(folder.resolve("s" + seed))) {
        Read read = read(file, "1,2", "0.25:1.25");
        assertThat(read.trials())
            .as("%s", file)
            .extracting(trial -> trial.split("@")[0])
            .isEqualTo(Arrays.stream(trials.codes()).mapToObj(String::valueOf).toList());
        List<double[][]> samples = read.samples();
        for (int t = 0; t < trials.count(); t++) {
          for (int c = 0; c < 3; c++) {
            assertThat(samples.get(t)[c])
                .as("%s", file)
                .containsExactly(Arrays.copyOfRange(trials.values()[t][c], 75, 175), within(0.02));
          }
        }
      }
    }
  }

  @Test
  void filesThatKnowTheClockGiveTrueOnsetsAndNoWindowBeyondAPauseOrAnEpoch() throws IOException {
    TrialFiles trials = TrialFiles.of(1);
    List<String> all =
        IntStream.range(0, trials.count())
            .mapToObj(t -> trials.codes()[t] + "@" + trials.onset(t))
            .toList();
    List<String> followed =
        IntStream.range(0, trials.count() - 1)
            .filter(t -> trials.starts()[t + 1] == trials.starts()[t] + 2)
            .mapToObj(all::get)
            .toList();
    assertThat(followed).hasSizeBetween(1, trials.count() - 2);
    for (Path file : trials.everyFormat(folder)) {
      String kind = String.valueOf(file.getParent().getFileName());
      if (kind.matches("table|edf|bdf|csv|fif")) {
        assertThat(read(file, "1,2", "0:1").trials()).as(kind).isEqualTo(all);
      }
      if (!kind.matches("gdf.|eve|cnt")) {
        assertThat(read(file, "1,2", "1.75:2.5").trials())
            .as(kind)
            .isEqualTo(kind.matches("table|edf|bdf|csv") ? followed : List.of());
      }
    }
  }

  @Test
  void anEventInAPauseIsDroppedAndAStageGoesOnAfterIt() {
    Path file =
        new Edf(8, 1)
            .signal("Cz", "uV", 500, 100, t -> t / 2.0)
            .discontinuous(record -> record < 4 ? record : record + 10)
            .marking("cue", 1, 0)
            .marking("cue", 6, 0)
            .marking("cue", 15, 0)
            .write(folder.resolve("n1-PSG.edf"));
    new Edf(1, 1)
        .marking("W", 0, 3)
        .marking("N2", 3, 12)
        .marking("R", 15, 3)
        .write(folder.resolve("n1-Hypnogram.edf"));
    assertThat(Read.of(file, "events", "cue", "window", "0:1").trials())
        .containsExactly("cue@1", "cue@15");
    assertThat(Read.of(file, "events", "W,N2,R").samples())
        .extracting(x -> Math.round(2 * x[0][0]) + "+" + x[0].length)
        .containsExactly("0+300", "300+100", "400+100", "500+300");
  }

  @Test
  void eeglabsRepeatedEventsAreOneTrialAndItsBadSpansSpoilTheirs() throws IOException {
    TrialFiles trials = TrialFiles.of(2);
    // Each epoch also lists the next one's cue, and an answer that the next lists too.
    Path file =
        trials.eeglab(
            folder.resolve("a.set"),
            t ->
                List.of(
                    TrialFiles.event("answer", 200 * t + 11, t + 1, 100 + t),
                    TrialFiles.event("cue", 200 * t + 51, t + 1, t + 1),
                    TrialFiles.event("answer", 200 * t + 111, t + 1, 101 + t),
                    TrialFiles.event("cue", 200 * t + 151, t + 1, t + 2),
                    TrialFiles.event(t == 1 ? "BAD_eye" : "", 200 * t + 61, t + 1, 0)));
    assertThat(read(file, "cue", "0:0.25").trials())
        .hasSize(trials.count())
        .startsWith("cue@0.5", "cue@2.5");
    assertThat(read(file, "answer", "0:0.25").trials())
        .hasSize(trials.count() + 1)
        .startsWith("answer@0.1", "answer@1.1", "answer@3.1");
    assertThat(read(file, "cue", "0:0.25").cohort().entries().get(0).header().bad())
        .containsExactly(new Span(260, 280));
  }

  @Test
  void mnesExportAfterDropsHasItsEventsAtTimeZeroAndNoDummies() throws IOException {
    TrialFiles trials = TrialFiles.of(3);
    Path file =
        trials.eeglab(
            folder.resolve("a.set"),
            t ->
                t == 0
                    ? List.of(
                        TrialFiles.event("dummy", -200, 0, 0), TrialFiles.event("cue", 0, 1, 0))
                    : List.of(TrialFiles.event("cue", 200 * t, t + 1, 0)));
    assertThat(read(file, "cue", "0:1").samples())
        .hasSize(trials.count())
        .last()
        .extracting(x -> x[0][0])
        .isEqualTo(trials.values()[trials.count() - 1][0][50]);
  }

  @Test
  void unmarkedTimeLiesOutsideTheChosenEventsAlone() {
    Path file =
        new Edf(20, 1)
            .signal("Cz", "uV", 500, 100, Math::sin)
            .marking("task", 4, 6)
            .marking("noise", 12, 4)
            .write(folder.resolve("d/a.edf"));
    assertThat(Read.of(file, "events", "task,unmarked=rest").trials())
        .containsExactly("rest@0", "task@4", "rest@10");
    assertThat(Read.of(file, "events", "task,unmarked=rest", "window", "-1:3").trials())
        .containsExactly("task@4", "rest@11", "rest@15");
    new Edf(6, 1).signal("Cz", "uV", 500, 100, Math::cos).write(folder.resolve("d/b.edf"));
    assertThat(Read.of(folder.resolve("d"), "events", "task,unmarked=rest").segments("3"))
        .containsExactly(
            "rest@0", "task@4", "task@4", "rest@10", "rest@10", "rest@10", "rest@0", "rest@0");
    Path table =
        Writers.text(folder.resolve("seizures.csv"), "recording,onset,duration,label\na,0,18,sz\n");
    Cli.ok(
        "features",
        folder.resolve("d"),
        "--events",
        table,
        "--events sz,unmarked=rest --segment 6 --set activity --band none --cache none --out",
        folder.resolve("f.csv"));
    assertThat(Tables.read(folder.resolve("f.csv")))
        .extracting(row -> row.get("recording") + row.get("label"))
        .containsExactly("asz", "asz", "asz", "brest");
  }
}
