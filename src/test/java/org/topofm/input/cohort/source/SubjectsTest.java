package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.input.cohort.Cohort;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;
import org.topofm.support.Edf;

class SubjectsTest {
  @TempDir Path folder;

  private Cohort read(String root, String paths, String events) {
    for (String path : Text.split(paths, " ")) {
      new Edf(4, 1)
          .signal("Cz", "uV", 500, 100, Math::sin)
          .signal("Trigger", "", 255, 10, t -> t == 10 ? 1 : t == 20 ? 2 : 0)
          .write(folder.resolve(root).resolve(path + ".edf"));
    }
    ReadRequest request =
        events.isEmpty() ? ReadRequest.NONE : ReadRequest.NONE.with(ReadFlag.EVENTS, events);
    return CohortReader.read(folder.resolve(root), request.options(), new Workers(1));
  }

  private static String inClassFolder(String paths) {
    return "case/" + paths.replace(" ", " case/");
  }

  @ParameterizedTest
  @CsvSource({
    "s01_day1 s01_day2 s02_day1, s01 s02",
    "S01_ses1/a S01_ses2/a S02_ses1/a, S01 S02",
    "p1night1 p1night2 p2night1, p1 p2",
    "S001R04 S001R08 S002R04, S001 S002",
    "lab_day1_s01 lab_day1_s02, lab_day1_s01 lab_day1_s02"
  })
  void visitsOfOnePersonAreOneSubjectWithEventsAndWithout(String paths, String subjects) {
    for (Cohort cohort :
        List.of(read("trials", paths, "1,2"), read("rest", inClassFolder(paths), ""))) {
      assertThat(cohort.subjects()).isEqualTo(Text.split(subjects, " "));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s01_first s01_second s02_first",
        "pre_s01 post_s01 pre_s02",
        "K7-before K7-after K8-before",
        "s01 s01b s02"
      })
  void namesThatMayBeOnePersonsRaiseDoubtWithEventsAndWithout(String paths) {
    for (Cohort cohort :
        List.of(read("trials", paths, "1,2"), read("rest", inClassFolder(paths), ""))) {
      assertThat(cohort.notes())
          .anyMatch(note -> Remarks.warns(note) && note.contains("taken as two subjects"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "subject12, left right both",
    "alice, run1 run2 run3",
    "data, record-2014.03.10-20.11.55 record-2014.03.10-20.26.55"
  })
  void runsInOnePersonsFolderAreOneSubject(String root, String paths) {
    Cohort cohort = read(root, paths, "1,2");
    assertThat(cohort.subjects()).containsExactly(root);
    assertThat(cohort.notes())
        .anyMatch(note -> Remarks.warns(note) && note.contains("one subject's"));
  }

  @Test
  void peopleInAFolderThatIsNamedLikeOneStayApart() {
    assertThat(read("p1", "s01 s02", "1,2").subjects()).containsExactly("s01", "s02");
  }
}
