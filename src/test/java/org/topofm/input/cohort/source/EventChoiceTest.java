package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;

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
import org.topofm.result.report.Inspection;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;
import org.topofm.support.Edf;
import org.topofm.support.Writers;

/** Which events a user's names choose, from a table beside the recording. */
class EventChoiceTest {
  @TempDir Path folder;

  private Cohort read(String rows, String events) {
    new Edf(20, 1).signal("Cz", "uV", 500, 100, Math::sin).write(folder.resolve("s1.edf"));
    Writers.text(
        folder.resolve("s1_events.tsv"),
        ("onset|duration|trial_type|value\n" + rows).replace('|', '\t'));
    return CohortReader.read(
        folder, ReadRequest.NONE.with(ReadFlag.EVENTS, events).options(), new Workers(1));
  }

  private static List<String> trials(Cohort cohort) {
    return cohort
        .trials()
        .map(each -> each.label() + "@" + Text.number(each.event().onset()))
        .toList();
  }

  private static String warnings(Cohort cohort) {
    return String.join("\n", cohort.notes().stream().filter(Remarks::warns).toList());
  }

  @Test
  void aWholeNameBeatsAPartOfOne() {
    Cohort cohort =
        read(
            "1|2|left|n/a\n1.5|0|response|left\n4|2|right|n/a\n4.5|0|response|right\n",
            "left,right");
    assertThat(trials(cohort)).containsExactly("left@1", "right@4");
    assertThat(cohort.notes()).anyMatch(note -> note.contains("does not choose response/left"));
  }

  @Test
  void aPartOfEventsOfTwoTypesWarns() {
    assertThat(
            warnings(
                read(
                    "1|2|cue|left\n2|0|response|left\n4|2|cue|right\n5|0|response|right\n",
                    "left,right")))
        .contains("cue/left, response/left");
  }

  @Test
  void anUnreadableOnsetWarnsByLineAndAMissingOneDoesNot() {
    Cohort cohort = read("#VALUE!|2|a\n3.5 s|2|b\nn/a|2|a\n6|2|a\n9|2|b\n", "a,b");
    assertThat(trials(cohort)).containsExactly("a@6", "b@9");
    assertThat(warnings(cohort))
        .contains("s1_events.tsv", "line 2 ('#VALUE!' under onset), line 3 (");
  }

  @Test
  void aNoBreakSpaceIsASpace() {
    assertThat(
            trials(
                read(
                    "1|2|left\u00a0hand\n4|2|left hand\n7|2|right hand\n",
                    "left hand,right\u202fhand")))
        .containsExactly("left hand@1", "left hand@4", "right hand@7");
  }

  @Test
  void oneOnsetUnderTwoClassesIsLeftOut() {
    Cohort cohort = read("1|2|a\n1|2|b\n4|2|a\n4|1|a\n7|2|b\n", "a,b");
    assertThat(trials(cohort)).containsExactly("a@4", "b@7");
    assertThat(warnings(cohort)).contains("start together", "seconds: 1.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"1,5;15", "cue.txt;go.txt", "a=1;a1"})
  void theListThatInspectSuggestsGivesEachEventItsClass(String first, String second) {
    String rows = "1|2|%1$s\n4|2|%2$s\n7|2|%1$s\n10|2|%2$s\n".formatted(first, second);
    List<String> flags =
        Inspection.of(read(rows + "13|1|x\n", "x"), new Workers(1))
            .allEvents()
            .suggestions(20)
            .get(0)
            .flags();
    assertThat(trials(read(rows, flags.get(1))))
        .containsExactly(first + "@1", second + "@4", first + "@7", second + "@10");
  }
}
