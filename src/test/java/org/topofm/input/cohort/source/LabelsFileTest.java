package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.recording.ReadOptions;
import org.topofm.support.Archives;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

/** Which sheet and column of a table name the subjects. */
class LabelsFileTest {
  private static final List<String> RIGHT = List.of("S01 case", "S02 case", "S03 control");
  private static final Archives.Sheet LABELS =
      Archives.Sheet.of("Labels", "Code,Group", "S01,case", "S02,case", "S03,control");

  @TempDir Path folder;

  @BeforeEach
  void writeRecordings() {
    CohortFiles.edfs(folder.resolve("d"), "S01.edf", "S02.edf", "S03.edf");
  }

  private Cli inspect(Path table, String flags) {
    return Cli.run("inspect --json", folder.resolve("d"), "--labels", table, flags);
  }

  private Cli text(String table, String flags) {
    return inspect(Writers.text(folder.resolve("t.csv"), table), flags);
  }

  private Cli book(String flags, Archives.Sheet... sheets) {
    return inspect(Archives.workbook(folder.resolve("t.xlsx"), sheets), flags);
  }

  @Test
  void namesBeatARowCountUnderAnyHeading() {
    for (String heading : List.of("No.", "id", "")) {
      Cli result = text(heading + ",Code,Group\n1,S03,control\n2,S01,case\n3,S02,case\n", "");
      assertThat(CohortFiles.people(result)).isEqualTo(RIGHT);
      assertThat(result.err()).contains("'Code'").doesNotContain("warning");
    }
  }

  @Test
  void twoColumnsOfNumbersThatDisagreeAreRefused() {
    String table = "No.,Number,Group\n1,3,control\n2,1,case\n3,2,case\n";
    text(table, "").refused("'No.'", "'Number'", "--subject-column");
    assertThat(CohortFiles.people(text(table, "--subject-column Number")))
        .containsExactly("1 case", "2 case", "3 control");
  }

  @Test
  void joinByARowCountAloneIsAWarning() {
    assertThat(text("No.,Name,Group\n1,Ann,a\n2,Bo,a\n3,Cy,b\n", "").err())
        .containsPattern("warning: .*'No.'.*--subject-column");
  }

  @Test
  void hiddenSheetsAndCoversArePassedOver() {
    Archives.Sheet draft =
        new Archives.Sheet(
            "Draft",
            true,
            List.of(),
            List.of("Code,Group", "S01,control", "S02,control", "S03,case"));
    Archives.Sheet cover = Archives.Sheet.of("Cover", "Group,Sleep lab", "Year,2020");
    assertThat(CohortFiles.people(book("", draft, cover, LABELS))).isEqualTo(RIGHT);
    assertThat(CohortFiles.people(book("--sheet draft", draft, LABELS))).startsWith("S01 control");
    book("--sheet Lables", LABELS).refused("Labels");
  }

  @Test
  void sheetsThatDisagreeAreRefused() {
    Archives.Sheet old =
        Archives.Sheet.of("Old", "Code,Group", "S01,control", "S02,case", "S03,case");
    book("", old, LABELS).refused("Old", "Labels", "--sheet");
    assertThat(CohortFiles.people(book("--sheet Labels", old, LABELS))).isEqualTo(RIGHT);
  }

  @Test
  void mergedCellsRemarksAndEmptyColumnsReadAsTheyLook() {
    Archives.Sheet sheet =
        new Archives.Sheet(
            "a",
            false,
            List.of("C1:D1", "D3:D4"),
            List.of(
                ",,My study",
                ",,Code,Group",
                ",,S01,case,,ask again which group",
                ",,S02",
                ",,S03,control",
                ",,,,,done"));
    assertThat(CohortFiles.people(book("", sheet))).isEqualTo(RIGHT);
  }

  @Test
  void failedFormulaIsNoClass() {
    for (Cli result :
        List.of(
            book("", Archives.Sheet.of("a", "Code,Group", "S01,case", "S02,#N/A", "S03,control")),
            text("Code,Group\nS01,case\nS02,#REF!\nS03,control\n", ""))) {
      assertThat(CohortFiles.people(result)).containsExactly("S01 case", "S03 control");
      assertThat(result.err()).contains("left out: S02");
    }
  }

  @Test
  void manyNumbersAreNoSetOfClasses() {
    Path data = Writers.cohort(folder.resolve("many"), new SyntheticCohort(12, 6, 0, 0, 1));
    Path ages =
        Writers.text(
            folder.resolve("ages.csv"),
            IntStream.rangeClosed(1, 12)
                .mapToObj(s -> "s" + s + "," + (20 + s))
                .collect(Collectors.joining("\n", "subject,age\n", "\n")));
    assertThat(Cli.ok("inspect", data, "--label-column age --labels", ages).err())
        .containsPattern("warning: Each of 12 numbers.*such as age");
    Cli.run(
            "run recommended --weights untrained --label-column age --data",
            data,
            "--labels",
            ages,
            "--out",
            folder.resolve("o"))
        .refused("no set of classes", "--label-column");
  }

  @Test
  void twoClassColumnsMustAgree() {
    String table = "Code,Group,Diagnosis\nS01,1,case\nS02,%d,case\nS03,2,control\n";
    assertThat(CohortFiles.people(text(Text.format(table, 1), "")))
        .containsExactly("S01 1", "S02 1", "S03 2");
    text(Text.format(table, 2), "").refused("'Group'", "'Diagnosis'", "--label-column");
    assertThat(CohortFiles.people(text(Text.format(table, 2), "--label-column diagnosis")))
        .isEqualTo(RIGHT);
  }

  @Test
  void columnOfFilesFindsTheRowsAndTheSubjectsStayPeople() {
    CohortFiles.edfs(folder.resolve("d"), "S04.edf");
    Cli result =
        text("No.,subject,file,label\n1,ann,S01,a\n2,ann,S02,a\n3,bo,S03,b\n4,cy,S04,b\n", "");
    assertThat(CohortFiles.people(result)).containsExactly("ann a", "ann a", "bo b", "cy b");
    LabelSource labels = new LabelSource(folder.resolve("t.csv"), "", "", "", "", Map.of(), false);
    CohortOptions options =
        new CohortOptions(ReadOptions.NONE, FileChoice.ALL, labels, "", Namesakes.UNKNOWN);
    assertThat(CohortReader.list(folder.resolve("d"), options).items().get(0).traits().facts())
        .isEmpty();
  }
}
