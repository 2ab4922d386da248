package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.support.Cli;
import org.topofm.support.Shared;
import org.topofm.support.Writers;

class SubjectFoldersTest {
  @TempDir Path folder;

  private Cli inspect(String name, Stream<String> folders, String flags) {
    Path root = folder.resolve(name);
    folders.forEach(
        each -> CohortFiles.edfs(root, each + "/" + each + "a.edf", each + "/" + each + "b.edf"));
    return Cli.ok("inspect --json", root, flags);
  }

  @Test
  void numberedPeopleAreSubjectsAndNoStudyTakesThemForClasses() {
    Cli result = inspect("d", Stream.of("S001", "S002"), "");
    assertThat(CohortFiles.people(result))
        .containsExactly(
            "S001 unlabelled", "S001 unlabelled", "S002 unlabelled", "S002 unlabelled");
    assertThat(result.err()).doesNotContain("warning");
    Cli.run(
            "run recommended --weights untrained --data",
            folder.resolve("d"),
            "--out",
            folder.resolve("o"))
        .refused("no class labels");
    assertThat(inspect("d", Stream.of(), "--label-pattern ^([^/]+)/").json().get("classes"))
        .hasSize(2);
  }

  @Test
  void manyFoldersOfAnyNameAreSubjectsWithAWarning() {
    Cli result = inspect("d", Stream.of("ann", "bo", "cy", "di", "ed", "flo", "gus"), "");
    assertThat(result.json().get("subjects").asInt()).isEqualTo(7);
    assertThat(result.err()).containsPattern("warning: Each folder .* one subject");
    assertThat(inspect("e", Stream.of("sub-1", "sub-2", "pilot"), "").err())
        .containsPattern("warning: .*most are numbered");
  }

  @Test
  void numberedClassesStayClasses() {
    for (List<String> classes :
        List.of(
            List.of("0", "1", "2", "3"),
            List.of("10Hz", "12Hz", "15Hz", "20Hz"),
            List.of("group01", "group02", "group03", "group04"))) {
      assertThat(inspect("of-" + classes.get(0), classes.stream(), "").json().get("classes"))
          .hasSize(4);
    }
  }

  @Test
  void theMotorImageryCohortIsFortyPeople() {
    JsonNode cohort = Cli.ok("inspect --json", Shared.path("data/motor-imagery")).json();
    assertThat(cohort.get("classes").toString()).isEqualTo("{\"unlabelled\":40}");
    assertThat(cohort.get("recordings")).hasSize(120);
  }

  @Test
  void damagedZipIsSkippedOnRequest() {
    CohortFiles.edfs(folder, "case/a.edf", "control/b.edf");
    Writers.text(folder.resolve("case/c.zip"), "PK and no more");
    Cli.run("inspect", folder).refused("c.zip", "damaged", "--skip-bad");
    Cli result = Cli.ok("inspect --json --skip-bad", folder);
    assertThat(CohortFiles.people(result)).containsExactly("a case", "b control");
    assertThat(result.err()).containsPattern("Skipped .*c.zip");
  }
}
