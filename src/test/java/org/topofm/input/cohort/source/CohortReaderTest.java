package org.topofm.input.cohort.source;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class CohortReaderTest {
  private static final List<String> NAMES = List.of("Fz", "Cz", "Pz");

  @TempDir Path folder;

  private int written;

  private Path edf(String name, List<String> labels, int rate) {
    return Edf.of(
            labels,
            Arrays.copyOf(new SyntheticCohort(1, 12, 0, 0, written++).signals(0), labels.size()),
            rate)
        .write(folder.resolve(name));
  }

  private void edfs(String... names) {
    for (String name : names) {
      edf(name, NAMES, 128);
    }
  }

  private static List<String> identities(Object... arguments) {
    return StreamSupport.stream(Cli.ok(arguments).json().get("recordings").spliterator(), false)
        .map(
            each ->
                Stream.of("name", "subject", "label", "batch")
                    .map(key -> each.get(key).asText())
                    .collect(Collectors.joining(" "))
                    .strip())
        .toList();
  }

  @Test
  void classFoldersGiveSubjectsClassesAndBatches() {
    edfs(
        "ADHD_part1/a_run1.edf",
        "ADHD_part1/a_run2.edf",
        "ADHD_part2/x.edf",
        "Control/x.edf",
        "Control/b/rest.edf");
    for (String stray :
        List.of(
            ".DS_Store",
            "ADHD_part1/._a_run1.edf",
            "Control/README.txt",
            "Control/x_events.csv",
            "__MACOSX/Control/x.edf")) {
      Writers.text(folder.resolve(stray), "stray");
    }
    assertThat(identities("inspect --json", folder))
        .containsExactly(
            "a_run1 a ADHD part1",
            "a_run2 a ADHD part1",
            "ADHD_part2_x ADHD_x ADHD part2",
            "rest b Control",
            "Control_x Control_x Control");
  }

  @Test
  void doubtfulSubjectsAreShownAndPatternSettlesThem() {
    edfs("a/s1_first.edf", "a/s1_second.edf");
    assertThat(Cli.ok("inspect", folder).err())
        .contains("taken as two subjects", "--subject-pattern");
    assertThat(identities("inspect --json --subject-pattern ^([^_]+)", folder))
        .containsExactly("s1_first s1 a", "s1_second s1 a");
  }

  @Test
  void manifestsForgiveCaseSpacesAndWindowsPaths() {
    edfs("Data/one.edf", "Data/two.edf");
    Writers.npy(folder.resolve("three.npy"), new double[3][900], false, LITTLE_ENDIAN);
    Path manifest =
        Writers.text(
            folder.resolve("list.csv"),
            "\uFEFFOur cohort\r\n"
                + " Path ; SUBJECT;Label;Rate;Channels;Site\r\n"
                + "data\\ONE.edf;s1;ADHD;;;x\r\n\r\n"
                + "C:\\Study\\Data\\two.edf; S1 ;adhd;;;x\r\n"
                + "three.npy;s2;td;250;Fz Cz Pz;y\r\n");
    assertThat(identities("inspect --json", manifest))
        .containsExactly("one s1 ADHD x", "two s1 ADHD x", "three s2 td y");
    Map.of(
            "Data/two.edf,s2",
            "2 cells",
            "Data/one.edf,s2,b",
            "already listed",
            "Data/two.edf,,b",
            "subject cell is empty")
        .forEach(
            (row, words) ->
                Cli.run(
                        "inspect",
                        Writers.text(manifest, "path,subject,label\nData/one.edf,s1,a\n" + row))
                    .refused("line 3", words));
  }

  @Test
  void bidsHasLabelsFiltersAndBadChannels() {
    edfs(
        "sub-1/ses-a/eeg/sub-1_ses-a_task-rest_eeg.edf",
        "sub-1/ses-a/eeg/sub-1_ses-a_task-go_eeg.edf",
        "sub-1/ses-b/eeg/sub-1_ses-b_task-rest_eeg.edf",
        "sub-2/ses-a/eeg/sub-2_ses-a_task-rest_eeg.edf",
        "derivatives/sub-2/sub-2_task-rest_eeg.edf");
    Writers.text(
        folder.resolve("participants.tsv"),
        "participant_id\tsex\tstatus\nsub-1\tf\tADHD\nsub-2\tm\tTD\n");
    Writers.text(
        folder.resolve("sub-2/sub-2_task-rest_channels.tsv"),
        "name\ttype\tstatus\nFz\tEEG\tgood\nCz\tEEG\tbad\nPz\tEEG\tn/a\n");
    String flags = "--label-column status --task rest --session a";
    assertThat(identities("inspect --json", folder, flags))
        .containsExactly("sub-1_ses-a_task-rest sub-1 ADHD", "sub-2_ses-a_task-rest sub-2 TD");
    Cli.ok(
        "features", folder, flags, "--shared-channels --set katz --out", folder.resolve("f.csv"));
    assertThat(Tables.read(folder.resolve("f.csv")).get(0))
        .containsOnlyKeys("subject", "label", "recording", "segment", "katz.Fz", "katz.Pz");
    Cli.run("inspect --label-column statu", folder).refused("did you mean 'status'");
  }

  @Test
  void oneLongTableIsWholeCohort() {
    Path table =
        Writers.text(
            folder.resolve("all.csv"),
            String.join(",", Electrodes.CLINICAL_19)
                + ",Class,ID\n"
                + IntStream.range(0, 3)
                    .mapToObj(
                        s ->
                            Writers.lines(new SyntheticCohort(3, 1, 0, 0, 0).signals(s), ",", false)
                                .replace("\n", (s == 0 ? ",ADHD,v" : ",Control,v") + s + "p\n"))
                    .collect(Collectors.joining()));
    assertThat(identities("inspect --json", table))
        .containsExactly("v0p v0p ADHD", "v1p v1p Control", "v2p v2p Control");
    assertThat(
            Cli.ok("inspect --json", table).json().at("/recordings/2/channels/18/mean").asDouble())
        .isCloseTo(
            Arrays.stream(new SyntheticCohort(3, 1, 0, 0, 0).signals(2)[18])
                .average()
                .orElseThrow(),
            within(1e-9));
  }

  @Test
  void oddRecordingsAreListedOrBroughtIntoLine() {
    edfs("a/1.edf", "a/2.edf");
    edf("b/3.edf", List.of("Pz", "Cz", "Fz"), 256);
    edf("b/4.edf", List.of("Fz", "Cz", "ECG"), 128);
    Path out = folder.resolve(".out/f.csv");
    Cli.run("features", folder, "--out", out).refused("4.edf", "lacks Pz", "--shared-channels");
    Cli.run("features", folder, "--shared-channels --out", out)
        .refused("3.edf", "256 Hz", "--resample");
    assertThat(Cli.ok("features", folder, "--shared-channels --resample 128 --out", out).err())
        .contains("left out (not EEG): ECG");
    assertThat(Tables.read(out)).hasSize(7);
  }

  @Test
  void inspectShowsFaultsAndAllUnreadableFilesAtOnce() {
    new Edf(2, 1)
        .signal("Fz", "uV", 9, 128, t -> 1)
        .signal("Cz", "uV", 9, 128, t -> Math.min(0.5, Math.sin(t)))
        .write(folder.resolve("a/1.edf"));
    Writers.text(folder.resolve("a/2.edf"), "junk");
    Writers.text(folder.resolve("b/3.mat"), "");
    Cli result = Cli.run("inspect", folder);
    result.refused("2.edf", "3.mat", "--skip-bad");
    assertThat(result.out()).contains("Fz flat", "Cz clipped", "a 1");
    assertThat(Cli.ok("inspect --json --skip-bad", folder).json().get("unreadable")).hasSize(2);
  }

  @Test
  void ownNamesAndLayoutsPlaceOtherChannels() {
    Path file = edf("x.edf", List.of("E22", "E9", "TP9", "odd"), 128);
    Path names =
        Writers.text(folder.resolve("names.csv"), "label,electrode\nE22,fp1\nE9,Fp2\nodd,Mine\n");
    assertThat(
            Cli.ok("maps", file, "--set katz --names", names, "--out", folder.resolve("m")).err())
        .contains("left off the maps", "them: Mine.");
    Path layout =
        Writers.text(
            folder.resolve("layout.txt"),
            "Mine . . Fp1 . Fp2 . . TP9\n" + ". . . . . . . . .\n".repeat(8));
    assertThat(
            Cli.ok(
                    "maps",
                    file,
                    "--set katz --names",
                    names,
                    "--layout",
                    layout,
                    "--out",
                    folder.resolve("m"))
                .err())
        .doesNotContain("left off");
    assertThat(folder.resolve("m/katz/unlabelled/x-1.png")).exists();
  }

  @Test
  void thePublicDatasetIsRecognised() {
    Cli result = Cli.ok("inspect", Shared.cohort());
    assertThat(result.err())
        .hasLineCount(2)
        .contains("public ADHD/control dataset", "Cap19new.ced");
    assertThat(result.out()).contains("121 recordings of 121 subjects", "ADHD 61, Control 60");
  }

  @Test
  void onlyTheDefaultBandGivesWayToALowRate() {
    Path file = edf("slow.edf", List.of("Fz", "Cz", "Pz"), 100);
    Function<String, Cli> features =
        flags ->
            Cli.run(
                "features --set time",
                file,
                flags,
                "--out",
                folder.resolve(flags.length() + ".csv"));
    assertThat(features.apply("").err()).contains("lowered to 45 Hz").doesNotContain("warning");
    features.apply("--band 0.5-45");
    assertThat(folder.resolve("0.csv")).hasSameTextualContentAs(folder.resolve("13.csv"));
    features.apply("--band 1-50").refused("--band");
  }
}
