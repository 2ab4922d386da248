package org.topofm.input.recording.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.Text;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

class TextFormatTest {
  @TempDir Path folder;

  /** A table of 40 rows at 250 Hz whose channels are t + 0.5, -t - 0.25 and 2t. */
  private static String table(String header, String row) {
    return header
        + IntStream.range(0, 40)
            .mapToObj(
                t ->
                    row.replace("A", t + ".5")
                        .replace("B", "-" + t + ".25")
                        .replace("C", String.valueOf(2 * t))
                        .replace("T", Text.number(t / 250.0))
                        .replace("M", String.valueOf(4 * t))
                        .replace("I", String.valueOf(t))
                        .replace("W", Text.format("12:00:00.%03d", 4 * t)))
            .collect(Collectors.joining());
  }

  private Recording read(String name, String text, ReadOptions options) {
    return RecordingReader.read(Writers.text(folder.resolve(name), text), options);
  }

  private static void assertStandard(Recording recording) {
    assertThat(
            List.of(
                recording.header().rate(), recording.header().samples(), recording.header().used()))
        .isEqualTo(List.of(250.0, 40, List.of("Fz", "Cz", "Pz")));
    assertThat(Writers.transposed(SampleFiles.values(recording))[39])
        .containsExactly(39.5, -39.25, 78);
  }

  static Stream<String> timed() {
    return Stream.of(
        table("time,Fz,Cz,Pz\n", "T,A,B,C\n"),
        table("Time (ms);Fz;Cz;Pz;\r\n", "M;A;B;C;\r\n").replace('.', ','),
        table("My study\nSubject,7\n\n# note\ntime\tFz\tCz\tPz\n", "T\tA\tB\tC\n\t\t\t\n"),
        table("# time Fz Cz Pz\n", "  T   A  B  C\n"),
        table("time EEG Fz EEG Cz EEG Pz\n", "T A B C\n").replace('.', ','),
        table(",timestamp,Fz,Cz,Pz,marker\n", "I,M,A,B,C,\n").replace("78,", "78,stop"),
        table("\"time\", \"Fz\", \"Cz\", \"Pz\"\n", "\"T\", \"A\", \"B\", \"C\"\n")
            .replace('.', ','),
        table("sep=;\ntime;Fz;Cz;Pz;note\ns;uV;uV;uV;\n", "T;A;B;C;ok\n"),
        table("% Sampling rate: 250 Hz\nindex,Fz (uV),Cz [\u00b5V],Pz_uV\n", "I,A,B,C\n"),
        table("time,Fz,Cz,Pz\n-,-,-,-\n", "W,A,B,C\n"),
        table("time", ",T") + table("\nFz", ",A") + table("\nCz", ",B") + table("\nPz", ",C"));
  }

  @ParameterizedTest
  @MethodSource("timed")
  void tablesThatSayEverythingNeedNoFlags(String text) {
    assertStandard(read("a.csv", text, ReadOptions.NONE));
  }

  static Stream<String> bare() {
    return Stream.of(
        table("", "A,B,C\n"),
        table("0,1,2\n", "A,B,C\n"),
        table("", "T A B C\n"),
        table("", "A ") + table("\n", "B ") + table("\n", "C "),
        table("a,b,c\n", "A,B,C,\n"));
  }

  @ParameterizedTest
  @MethodSource("bare")
  void bareTablesTakeRateAndNames(String text) {
    assertStandard(read("a.txt", text, ReadOptions.NONE.with(250, List.of("Fz", "Cz", "Pz"))));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void encodingsAreDetected(String charset, boolean mark) {
    assertStandard(
        RecordingReader.read(
            Writers.bytes(
                folder.resolve("a.csv"),
                table((mark ? "\uFEFF" : "") + "time,Fz (\u00b5V),Cz,Pz\r\n", "T,A,B,C\r\n")
                    .getBytes(Charset.forName(charset))),
            ReadOptions.NONE));
  }

  @Test
  void unitsGapsRoundedTimesAndMissingCells() {
    Recording recording =
        read(
            "a.csv",
            "time,Fz (mV),Cz\n"
                + IntStream.range(0, 600)
                    .mapToObj(
                        t ->
                            Text.format(
                                "%.3f,2,%s\n", (t < 400 ? t : t + 50) / 128.0, t == 7 ? "" : "1"))
                    .collect(Collectors.joining()),
            ReadOptions.NONE);
    assertThat(recording.header().rate()).isEqualTo(128);
    assertThat(recording.header().edges()).containsExactly(0, 400, 600);
    assertThat(Writers.transposed(SampleFiles.values(recording))[7])
        .containsExactly(2000, Double.NaN);
  }

  @Test
  void nineteenBareColumnsAreNeuroGuides() {
    Recording recording =
        read(
            "ADHD_6YO.txt",
            Writers.lines(new SyntheticCohort(1, 1, 0, 0, 1).signals(0), "\t", false),
            ReadOptions.NONE.with(256, List.of()));
    assertThat(recording.header().used().get(6)).isEqualTo("P3");
    assertThat(recording.notes()).singleElement().asString().contains("NeuroGuide");
  }

  @Test
  void faultsNameTheirLineAndAmbiguitiesTheirFlag() {
    String good = table("time,Fz,Cz,Pz\n", "T,A,B,C\n");
    Map<String, String> cases =
        Map.of(
            good.replace(",-9.25", ""),
            "line 11: the row has 3 cells",
            good.replace(",-0.25", ""),
            "line 2: the row has 3 cells",
            good.replace("-9.25", "-9.25,1"),
            "line 11: the row has 5 cells",
            good.replace("-9.25", "oops"),
            "line 11: 'oops'",
            table("time,Fz,Cz,Pz\n", "I,A,B,C\n"),
            "--rate",
            table("Fz;Cz\n", "1,234;C\n"),
            "--decimal",
            table("Fz,Cz,Pz\n", "A,B,C\n").replace('.', ','),
            "the header has 3 names",
            "just words\n",
            "no table of numbers");
    cases.forEach(
        (text, words) ->
            Cli.run("inspect", Writers.text(folder.resolve("a.csv"), text))
                .refused("a.csv", words));
    assertThat(
            Cli.ok(
                    "inspect --json --rate 9 --decimal point",
                    Writers.text(folder.resolve("a.csv"), table("Fz;Cz\n", "1,234;C\n")))
                .json()
                .at("/channels/0/mean")
                .asDouble())
        .isEqualTo(1234);
  }
}
