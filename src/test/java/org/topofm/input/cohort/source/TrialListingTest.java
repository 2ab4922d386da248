package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Window;
import org.topofm.support.Edf;
import org.topofm.support.Writers;

class TrialListingTest {
  @TempDir Path folder;

  private void record(String... paths) {
    for (String path : paths) {
      new Edf(10, 1)
          .signal("Cz", "uV", 500, 100, Math::sin)
          .signal("Trigger", "", 255, 10, t -> t == 20 ? 1 : t == 50 ? 2 : 0)
          .write(folder.resolve(path));
    }
  }

  private Cohort read(String... events) {
    ReadOptions usual = ReadOptions.NONE;
    ReadOptions options =
        new ReadOptions(
            0,
            usual.naming(),
            "",
            usual.orientation(),
            "",
            usual.sidecars(),
            EventChoice.parse(List.of(events), new Window(0, 1)));
    return CohortReader.read(
        folder,
        new CohortOptions(options, FileChoice.ALL, LabelSource.NONE, "", Namesakes.UNKNOWN),
        new Workers(1));
  }

  private static List<String> trials(Cohort cohort) {
    return cohort
        .trials()
        .map(each -> each.label() + "@" + Text.number(each.event().onset()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "ann/r1.edf ann/r2.edf bob/r1.edf, ann bob",
    "S1/day1/a.edf S1/day2/a.edf S2/day1/a.edf, S1 S2",
    "patients/sub1/a.edf controls/sub2/a.edf, sub2 sub1",
    "all/S001R04.edf all/S001R08.edf all/S002R04.edf, S001 S002"
  })
  void foldersAboveRecordingsAreSubjects(String paths, String subjects) {
    record(paths.split(" "));
    Cohort cohort = read("1=left,2=right");
    assertThat(cohort.subjects()).isEqualTo(Text.split(subjects, " "));
    assertThat(cohort.classes()).containsExactly("left", "right");
  }

  @Test
  void eventsMayShareAClassAndATypoIsRefusedWithTheNames() {
    record("s1/a.edf");
    assertThat(trials(read("1=move", "2=move"))).containsExactly("move@2", "move@5");
    assertThatThrownBy(() -> read("1=left,3=right")).hasMessageContainingAll("the event 3", "1, 2");
    assertThatThrownBy(() -> read("1=left,1=right")).hasMessageContaining("once");
  }

  @Test
  void tableStandsInForTheFilesEventsWhetherNamedOrFound() {
    record("s1/a.edf", "s2/a.edf", "s3/b.edf");
    Path table =
        Writers.text(
            folder.resolve("trials.csv"),
            "recording,onset,duration,label\ns1/a.edf,1.5,2,up\ns2/a,3,,down\nc,1,1,up\n");
    for (String events : List.of(table.toString(), "up,down")) {
      Cohort cohort = read(events);
      assertThat(trials(cohort)).containsExactly("up@1.5", "down@3");
      assertThat(cohort.notes().stream().filter(Remarks::warns))
          .anyMatch(note -> note.endsWith("read: c."))
          .anyMatch(note -> note.endsWith("events: b."));
    }
    Writers.text(table, "recording,onset,duration,label\na,1,1,up\n");
    assertThatThrownBy(() -> read("up")).hasMessageContaining("several recordings are called a");
    Writers.text(table, "recording,onset,duration,label\nb,soon,1,up\n");
    assertThatThrownBy(() -> read("up")).hasMessageContainingAll("trials.csv, line 2", "seconds");
  }

  @Test
  void bidsEventsAreNamedByTypeOrValue() {
    record("sub-1/eeg/sub-1_task-x_eeg.edf");
    Writers.text(folder.resolve("dataset_description.json"), "{}");
    Writers.text(
        folder.resolve("sub-1/eeg/sub-1_task-x_events.tsv"),
        "onset\tduration\ttrial_type\tvalue\n"
            + "1\t1\tleft hand\t5\n"
            + "3\tn/a\tcue\t6\n"
            + "4\t1\tcue\t7\n"
            + "6\t1\tn/a\t8\n"
            + "7\t1\tBAD_x\t9\n");
    assertThat(trials(read("left hand=a,7=b,8=c"))).containsExactly("a@1", "b@4", "c@6");
    assertThat(trials(read("cue"))).containsExactly("cue@3", "cue@4");
  }
}
