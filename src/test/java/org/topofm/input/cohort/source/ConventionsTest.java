package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.Text;
import org.topofm.support.Archives;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Read;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** What public data sets and labs' tables do in their own ways. */
class ConventionsTest {
  @TempDir Path folder;

  @Test
  void nightsAndSessionsAreOnePersonsAndAnEdfMayBeCalledRec() {
    CohortFiles.edfs(
        folder,
        "SC4001E0-PSG.edf",
        "SC4002E0-PSG.edf",
        "ST7041J0-PSG.edf",
        "A01E.edf",
        "A01T.rec",
        "B0401T.edf",
        "B0405E.edf");
    Writers.text(folder.resolve("marks.rec"), "0,1.0,2.0,6\n");
    assertThat(Read.of(folder).cohort().entries())
        .extracting(entry -> entry.id().subject())
        .containsExactly("A01", "A01", "B04", "B04", "SC400", "SC400", "ST704");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SaO2,H.R.,EEG(sec),ECG,EOG(L),EEG,NEW AIR,THOR RES,OX stat   | EEG(sec),EEG
          F3-A2,C3-A2,O1-A2,X1,X2,X3,X4,X5,X6,X7,X8,DC3                | F3,C3,O1
          C3,C4,In1,In2,In3,In4,In5                                    | C3,C4
          E1,E2,E3,E4,Cz                                               | E1,E2,E3,E4,Cz
          """)
  void sleepSensorsAreNoEeg(String labels, String kept) {
    Edf edf = new Edf(2, 1);
    Text.split(labels, ",").forEach(label -> edf.signal(label, "uV", 500, 100, Math::sin));
    assertThat(
            Read.of(edf.write(folder.resolve("a.edf"))).cohort().entries().get(0).header().used())
        .isEqualTo(Text.split(kept, ","));
  }

  @Test
  void aHeaderMaySpanTwoRows() {
    CohortFiles.edfs(folder.resolve("d"), "s1.edf", "s2.edf");
    String[] rows = {"ID,Diagnosis,Scores,", ",,IQ,BDI", "s1,patient,101,7", "s2,control,95,3"};
    for (Path table :
        List.of(
            Writers.text(folder.resolve("t.csv"), String.join("\n", rows)),
            Archives.xlsx(folder.resolve("t.xlsx"), rows))) {
      Cli.ok(
          "features",
          folder.resolve("d"),
          "--labels",
          table,
          "--set activity --cache none --out",
          folder.resolve("f.npy"));
      assertThat(Tables.read(folder.resolve("f.rows.csv")))
          .extracting(row -> row.get("label") + " " + row.get("IQ") + " " + row.get("BDI"))
          .containsExactly("patient 101 7", "control 95 3");
    }
  }

  @Test
  void aMissingRateIsSaidOnceAndBeforeTheFileIsRead() {
    IntStream.range(0, 6)
        .forEach(
            s ->
                Writers.text(
                    folder.resolve("s" + s + ".csv"),
                    "Fz,Cz\n" + "1,2\n3,1\n".repeat(1500) + "a ragged, last, line\n"));
    Cli refused = Cli.run("inspect", folder);
    refused.refused("So it is with 5 more: s1.csv");
    assertThat(refused.err()).containsOnlyOnce("pass --rate");
  }

  @Test
  void aHeaderThatNarrowsTheBandIsNoted() {
    Function<String, List<String>> notes =
        filters ->
            Read.of(
                    Edf.of(CohortFiles.NAMES, CohortFiles.values(1), 128)
                        .filtered(filters)
                        .write(folder.resolve("a.edf")))
                .cohort()
                .notes();
    assertThat(notes.apply("HP:1Hz LP:30Hz"))
        .singleElement()
        .asString()
        .contains("high-pass at 1 Hz, low-pass at 30 Hz");
    assertThat(notes.apply("HP:0.1Hz LP:75Hz")).isEmpty();
  }
}
