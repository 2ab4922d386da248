package org.topofm.input.recording.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Numpy;
import org.topofm.support.Read;
import org.topofm.support.Writers;

/** Events in the files beside a recording, and their names. */
class EventFilesTest {
  @TempDir Path folder;

  private static Edf night(int seconds) {
    return new Edf(seconds, 1)
        .signal("Cz", "uV", 500, 100, t -> 50 * Math.sin(t * (double) seconds));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          night1.txt           | W;W;N2;R                                           | W@0 W@30 N2@60 R@90
          night1_hypnogram.txt | # scored twice;Stage;W;N2;;N2;R                    | W@0 N2@30 N2@60 R@90
          night1_1.txt         | 0;2;2;5                                            | 0@0 2@30 2@60 5@90
          night1.hyp           | 1 W;2 N2;3 R;4 R                                   | W@0 N2@30 R@60 R@90
          night1_hypno.csv     | epoch,Stage,Confidence;0,W,0.9;1,N2,0.8;3,R,0.7    | W@0 N2@30 R@90
          night1-stages.csv    | ,Epoch,Stage;0,1,0;1,2,2;2,3,;3,4,5;4,5,5          | 0@0 2@30 5@90
          night1_scores.csv    | onset,stage;0,W;30,N2;90,R                         | W@0 N2@30 R@90
          night1_20.txt        | W;W;N2;N2;R;R                                      | W@0 W@20 N2@40 N2@60 R@80 R@100
          """)
  void aTextHypnogramGivesItsStages(String name, String lines, String trials) {
    night(120).write(folder.resolve("night1.edf"));
    night(90).write(folder.resolve("night10.edf"));
    Writers.text(folder.resolve(name), lines.replace(';', '\n'));
    Read read = Read.of(folder, "events", trials.contains("W") ? "W,N2,R" : "0,2,5");
    assertThat(read.trials()).isEqualTo(Text.split(trials, " "));
    assertThat(read.cohort().notes())
        .anyMatch(note -> note.startsWith("These files hold the events") && note.contains(name));
  }

  @Test
  void aHypnogramOfAnotherLengthIsDoubted() {
    Path file = night(120).write(folder.resolve("a.edf"));
    Writers.text(folder.resolve("a.txt"), "W\nN2\n");
    assertThat(Read.of(file, "events", "W,N2").cohort().notes())
        .anyMatch(note -> Remarks.warns(note) && note.contains("in epochs of 60 s"));
    Writers.text(folder.resolve("a.txt"), "W\nN2\n".repeat(150));
    assertThat(Cli.ok("inspect", file).err()).contains("a.txt is not used as a hypnogram");
  }

  @Test
  void aTableReplacesTheFilesOwnEventsAndTrialTypeBeatsLabel() {
    Path file =
        night(20)
            .marking("left", 1, 0)
            .marking("right", 9, 0)
            .write(folder.resolve("sub-01_task-a_eeg.edf"));
    Path table =
        Writers.text(
            folder.resolve("sub-01_task-a_events.tsv"),
            "onset\tduration\tlabel\ttrial_type\n2\t0\tright\tleft\n5\t0\tleft\tright\n");
    assertThat(Read.of(file, "events", "left,right", "window", "0:1").trials())
        .containsExactly("left@2", "right@5");
    Writers.text(table, "onset\tduration\teventType\n0\t10\tbckg\n10\t5\tsz\nsoon\t1\tsz\n");
    Read read = Read.of(file, "events", "sz,bckg");
    assertThat(read.trials()).containsExactly("bckg@0", "sz@10");
    assertThat(read.cohort().notes())
        .anyMatch(note -> note.contains("line 4 ('soon' under onset)"));
  }

  @Test
  void namesAreTheSameAcrossACohort() {
    for (String name : List.of("s1", "s2")) {
      night(name.equals("s1") ? 10 : 11).write(folder.resolve(name + ".edf"));
      Writers.text(
          folder.resolve(name + "_events.tsv"),
          "onset\tduration\ttrial_type\tvalue\n1\t1\tcue\t1\n3\t1\tcue\t"
              + name.charAt(1)
              + "\n5\t1\tend\t9\n");
    }
    assertThat(Read.of(folder, "events", "cue/1=a,cue/2=b").trials())
        .containsExactly("a@1", "a@3", "a@1", "b@3");
    assertThat(Read.of(folder, "events", "cue,end").cohort().eventChoice().classes())
        .containsOnlyKeys("cue/1", "cue/2", "end");
    assertThat(Cli.ok("inspect", folder).out())
        .containsPattern("cue/1 +3 +2")
        .doesNotContain("end/9");
  }

  @Test
  void annotationsMayNameChannelsBeInLatin1AndBeTypedInAnotherCase() {
    Path file =
        night(10)
            .marking("Left@@C3", 1, 1)
            .marking("Left@@C4", 1, 1)
            .marking("ge\u00f6ffnet", 3, 1)
            .write(folder.resolve("a.edf"));
    assertThat(Read.of(file, "events", "left,ge\u00f6ffnet=open").trials())
        .containsExactly("left@1", "open@3");
  }

  @Test
  void neuraclesEventsGoWithItsData() {
    night(10).bdf().write(folder.resolve("S01/data.bdf"));
    new Edf(1, 1)
        .bdf()
        .signal("Empty Event Data", "", 1, 1, t -> 0)
        .marking("1", 2, 1)
        .marking("2", 4, 1)
        .write(folder.resolve("S01/evt.bdf"));
    assertThat(Read.of(folder, "events", "1,2").trials()).containsExactly("1@2", "2@4");
  }

  @Test
  void aFifOfEventsThatWasUsedIsNotPassedOver() throws IOException {
    TrialFiles.of(1).everyFormat(folder);
    assertThat(Cli.ok("inspect", folder.resolve("eve")).err())
        .contains("recordings beside them: a-eve.fif")
        .doesNotContain("Passed over");
  }

  @Test
  void aLastColumnGivesEachSamplesClass() {
    Path file =
        Writers.text(
            folder.resolve("a.csv"),
            "AF3,F7,F3,CQ_AF3,eyeDetection\n"
                + IntStream.range(0, 400)
                    .mapToObj(
                        t ->
                            t % 7
                                + ","
                                + t % 5
                                + ","
                                + t % 3
                                + ",4,"
                                + (t / 100 == 1 ? 1 : 0)
                                + "\n")
                    .collect(Collectors.joining()));
    Read read = Read.of(file, "events", "0=open,1=closed", "rate", "100");
    assertThat(read.trials()).containsExactly("open@0", "closed@1", "open@2");
    assertThat(read.cohort().entries().get(0).header().channels().get(3).leftOut())
        .isEqualTo("not EEG");
  }

  @Test
  void aBadRowOfACohortsTableNamesItsCell() {
    Path file = night(10).write(folder.resolve("a.edf"));
    Cli.run(
            "inspect",
            file,
            "--events",
            Writers.text(folder.resolve("t.csv"), "recording,onset,duration,label\na,1,2 s,x\n"))
        .refused("line 2", "'2 s' under duration");
  }

  @Test
  void aVariableBesideAMatrixGivesEachSamplesClass() {
    Path file =
        Numpy.npz(
            folder.resolve("a.npz"),
            Map.of(
                "X",
                Numpy.array(new int[] {3, 400}, false, at -> at[1] % 7),
                "y",
                Numpy.array(new int[] {400}, false, at -> at[0] / 300),
                "fs",
                Numpy.scalar(100)));
    assertThat(Read.of(file, "events", "0=open,1=closed").trials())
        .containsExactly("open@0", "closed@3");
  }
}
