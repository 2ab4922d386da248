package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.api.EegData;
import org.topofm.api.Reading;
import org.topofm.api.Topofm;
import org.topofm.core.Workers;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.ReadOptions;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;
import org.topofm.support.Archives;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

/** Classes from a table of subjects, or from a pattern. */
class LabelsTest {
  @TempDir Path folder;

  private List<String> people(Object... flags) {
    return CohortFiles.people(
        Cli.ok(Stream.concat(Stream.of("inspect --json", folder), Stream.of(flags)).toArray()));
  }

  @Test
  void tableJoinsAcrossSpellingsAndListsWhatEitherSideLacks() {
    CohortFiles.edfs(
        folder,
        "sub-007_rest_1.edf",
        "sub-007_rest_2.edf",
        "sub-012_rest_1.edf",
        "sub-013_rest_1.edf");
    Path table =
        Writers.text(
            folder.resolve("people.csv"), "Code;Dx;Age\n7;case;9\n12;control;10\n1;case;8\n");
    Cli result = Cli.ok("inspect --json", folder, "--subject-column code --labels", table);
    assertThat(CohortFiles.people(result)).containsExactly("7 case", "7 case", "12 control");
    assertThat(result.err()).contains("left out: sub-013_rest_1", "without a recording: 1.");
  }

  @Test
  void spellingsOfOneClassAreOneClass() {
    CohortFiles.edfs(folder, "a.edf", "b.edf", "c.edf", "d.edf");
    Path table =
        Writers.text(
            folder.resolve("t.csv"), "id,label\na,L\u00e9ger\nb,le\u0301ger.\nc,1\nd,1.0\n");
    assertThat(people("--labels", table))
        .containsExactly("a L\u00e9ger", "b L\u00e9ger", "c 1", "d 1");
  }

  @Test
  void otherColumnsAreCovariates() {
    CohortFiles.edfs(folder, "S1/rest.edf", "S2/rest.edf");
    Path table =
        Archives.xlsx(
            folder.resolve("people.xlsx"),
            "My study",
            "subject,group,age,site",
            "1,x,9.5,north",
            "2,y,,south");
    CohortOptions options =
        new CohortOptions(
            ReadOptions.NONE,
            FileChoice.ALL,
            new LabelSource(table, "", "", "", "", Map.of(), false),
            "",
            Namesakes.UNKNOWN);
    List<Listing.Item> items = CohortReader.list(folder, options).items();
    assertThat(items)
        .extracting(Listing.Item::id)
        .containsExactly(
            new RecordingId("S1_rest", "1", "x", "north"),
            new RecordingId("S2_rest", "2", "y", "south"));
    assertThat(items.get(0).traits().facts()).isEqualTo(Map.of("age", "9.5"));
  }

  @Test
  void numbersAloneNeverJoinTwoSeriesOfNames() {
    CohortFiles.edfs(folder, "h01.edf", "s01.edf");
    Cli.run(
            "inspect",
            folder,
            "--labels",
            Writers.text(folder.resolve("t.csv"), "id,label\n1,x\n2,y\n"))
        .refused("t.csv", "h01", "--subject-pattern");
  }

  @Test
  void contradictionsAndUnknownColumnsAreRefused() {
    CohortFiles.edfs(folder, "a.edf", "b.edf");
    Path table = Writers.text(folder.resolve("t.csv"), "id,kind\na,x\nb,y\na,y\n");
    Cli.run("inspect", folder, "--labels", table).refused("--label-column", "kind");
    Cli.run("inspect", folder, "--label-column kind --labels", table)
        .refused("line 4", "another class");
    Cli.run(
            "features --set activity",
            folder,
            "--label-pattern (a|b) --labels",
            table,
            "--out",
            table)
        .refused("replace this input");
  }

  @Test
  void manifestMayBeWorkbook() {
    CohortFiles.edfs(folder, "a.edf", "b.edf");
    Path manifest =
        Archives.xlsx(folder.resolve("m.xlsx"), "path,subject,label", "a.edf,1,x", "b.edf,2,y");
    assertThat(CohortFiles.people(Cli.ok("inspect --json", manifest)))
        .containsExactly("1 x", "2 y");
  }

  @Test
  void patternKeepsOnePersonsConditionsTogether() {
    CohortFiles.edfs(folder, "p1_rest.edf", "p1_task.edf", "p2_rest.edf", "p2_task.edf");
    assertThat(people("--label-pattern _(.+) --namesakes same"))
        .containsExactly("p1 rest", "p1 task", "p2 rest", "p2 task");
    CohortOptions unsure =
        new CohortOptions(
            ReadOptions.NONE,
            FileChoice.ALL,
            new LabelSource(null, "", "", "", "_(.+)", Map.of(), false),
            "",
            Namesakes.UNKNOWN);
    assertThat(CohortReader.list(folder, unsure).items())
        .extracting(item -> item.traits().namesake())
        .containsExactly("p1", "p1", "p2", "p2");
    assertThat(people("--label-pattern ^(p.) --include *_task.edf")).hasSize(2);
    Cli.run("inspect", folder, "--label-pattern (rest)").refused("p1_task.edf", "--include");
    Cli.run("inspect", folder, "--include *.bdf").refused("picks no recording");
  }

  @Test
  void patternReadsFoldersToo() {
    CohortFiles.edfs(
        folder,
        "north/case/a.edf",
        "north/well/b.edf",
        "north/well/e.edf",
        "south/case/c.edf",
        "south/well/d.edf");
    assertThat(people("--label-pattern /(case|well)/"))
        .containsExactly("a case", "b well", "e well", "c case", "d well");
    assertThat(people("--label-pattern /(case|well)/ --include south/**"))
        .containsExactly("c case", "d well");
  }

  @Test
  void everySuggestedCommandGivesClasses() {
    CohortFiles.edfs(folder, "h01.edf", "h02.edf", "s01.edf", "s02.edf");
    Writers.text(folder.resolve("info.csv"), "name,age,arm\nh01,9,A\nh02,8,B\ns01,7,A\ns02,6,B\n");
    List<String> commands =
        Cli.ok("inspect", folder)
            .out()
            .lines()
            .filter(line -> line.startsWith("  topofm "))
            .map(line -> line.substring(9).replace("'", ""))
            .toList();
    assertThat(commands)
        .extracting(command -> Cli.ok(command, "--json").json().get("classes").toString())
        .containsExactly("{\"A\":2,\"B\":2}", "{\"h\":2,\"s\":2}");
  }

  @Test
  void javaCallersHaveTheSameOptions() {
    CohortFiles.edfs(folder, "a_1.edf", "a_2.edf", "b_1.edf");
    Path table = Writers.text(folder.resolve("t.tsv"), "who\twhat\na\tx\nb\ty\n");
    try (Topofm topofm = Topofm.builder().cache(folder.resolve(".cache")).build()) {
      EegData data =
          topofm.read(
              folder,
              new Reading()
                  .labels(table)
                  .subjectColumn("who")
                  .labelColumn("what")
                  .include("*_1.edf"));
      assertThat(topofm.features(data, "activity").rows())
          .extracting(row -> row.recording() + row.label())
          .containsExactly("a_1x", "b_1y");
    }
  }

  @Test
  void classesAreKeptOrJoinedAndTheirColumnIsNoCovariate() {
    Path data = folder.resolve("bids");
    CohortFiles.edfs(
        data, "sub-1/eeg/sub-1_eeg.edf", "sub-2/eeg/sub-2_eeg.edf", "sub-3/eeg/sub-3_eeg.edf");
    Path table =
        Writers.text(
            data.resolve("participants.tsv"),
            "participant_id\tGroup\tscanner\nsub-1\tA\tx\nsub-2\tF\ty\nsub-3\tC\tz\n");
    assertThat(CohortFiles.people(Cli.ok("inspect --json --classes a,C", data)))
        .containsExactly("sub-1 A", "sub-3 C");
    Cli.run("inspect --classes A,G", data).refused("--classes", "unknown class 'G'");
    Cohort cohort =
        CohortReader.read(
            data,
            ReadRequest.NONE
                .with(ReadFlag.LABELS, table.toString())
                .with(ReadFlag.CLASSES, "A=ill,F=ill,C=well")
                .options(),
            new Workers(1));
    assertThat(cohort.subjectsByClass()).isEqualTo(Map.of("ill", 2, "well", 1));
    assertThat(cohort.entries().get(0).traits().facts())
        .containsKey("scanner")
        .doesNotContainKey("Group");
  }
}
