package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.math.Seeds;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.recording.format.TrialFiles;
import org.topofm.support.Cli;
import org.topofm.support.Numpy;
import org.topofm.support.Read;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import us.hebi.matlab.mat.types.Array;

/** Arrays of trials, and MNE-Python's epochs, from the file to a study and a model. */
class TrialArraysTest {
  private static final String CONFIG =
      "{signal: {band: none}, pipelines: [{name: handcrafted-a, handcrafted: activity}],"
          + " classifiers: [logistic], controls: [confounds], protocols: [{name: subject-kfold,"
          + " folds: 2, repeats: 1}]}";

  @TempDir Path folder;

  /** Six people with twelve trials each, in which a class of 1 is three times as large at C3. */
  private Path people(String name, IntBinaryOperator classOf, Map<String, byte[]> more) {
    Random random = Seeds.random(name.hashCode());
    Map<String, byte[]> arrays =
        new HashMap<>(
            Map.of(
                "X",
                Numpy.array(
                    new int[] {72, 3, 100},
                    false,
                    at ->
                        random.nextGaussian()
                            * (at[1] == 0 ? 1 + 2 * classOf.applyAsInt(at[0] / 12, at[0]) : 1)),
                "y",
                Numpy.strings(
                    IntStream.range(0, 72)
                        .mapToObj(t -> classOf.applyAsInt(t / 12, t) == 1 ? "case" : "rest")
                        .toList()),
                "subject",
                Numpy.vector(IntStream.range(0, 72).mapToDouble(t -> t / 12).toArray()),
                "sfreq",
                Numpy.scalar(100),
                "ch_names",
                Numpy.strings(TrialFiles.NAMES)));
    arrays.putAll(more);
    arrays.values().removeIf(bytes -> bytes.length == 0);
    return Numpy.npz(folder.resolve(name), arrays);
  }

  private Path config(String text) {
    return Writers.text(folder.resolve("c.yaml"), text);
  }

  @Test
  void anArrayNeedsNoEventsAndItsModelTakesTrialsWithoutClasses() throws IOException {
    Path data = people("a.npz", (subject, trial) -> trial % 2, Map.of());
    Cli.ok("run", config(CONFIG), "--data", data, "--cache none --out", folder.resolve("out"));
    assertThat(Tables.row(folder.resolve("out/results.csv"), "trial"))
        .containsEntry("n", "72")
        .extractingByKey("auc")
        .asString()
        .startsWith("1");
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("each trial is filtered alone");
    Cli.ok(
        "train", config(CONFIG), "--data", data, "--cache none --out", folder.resolve("m.topofm"));
    Cli.ok(
        "predict",
        folder.resolve("m.topofm"),
        people("b.npz", (subject, trial) -> trial % 3 % 2, Map.of("y", new byte[0])),
        "--cache none --out",
        folder.resolve("p.csv"));
    assertThat(Tables.read(folder.resolve("p.csv")))
        .extracting(row -> row.get("predicted"))
        .isEqualTo(IntStream.range(0, 72).mapToObj(t -> t % 3 == 1 ? "case" : "rest").toList());
  }

  @Test
  void peopleOfOneClassEachAreScoredAsSubjects() {
    Cohort cohort = Read.of(people("a.npz", (subject, trial) -> subject % 2, Map.of())).cohort();
    assertThat(cohort.level()).isEqualTo(Level.SUBJECT);
    assertThat(cohort.subjectsByClass()).isEqualTo(Map.of("case", 3, "rest", 3));
    assertThat(cohort.entries()).extracting(CohortEntry::digest).doesNotHaveDuplicates();
  }

  @Test
  void sessionsAreRecordingsOfTheirOwnAndATrialIsOneSegmentUnlessOneIsSet() {
    Path data =
        people(
            "a.npz",
            (subject, trial) -> trial % 2,
            Map.of(
                "session",
                Numpy.vector(IntStream.range(0, 72).mapToDouble(t -> t / 6 % 2).toArray())));
    assertThat(Read.of(data).cohort().entries())
        .hasSize(12)
        .extracting(entry -> entry.id().name())
        .startsWith("a_0_0", "a_0_1", "a_1_0");
    for (String flags : List.of("", "--segment 0.5 --classes case")) {
      Cli.ok("features", data, flags, "--set activity --cache none --out", folder.resolve("f.csv"));
      assertThat(Tables.read(folder.resolve("f.csv")))
          .hasSize(72)
          .extracting(row -> row.get("label"))
          .containsOnly(flags.isEmpty() ? new String[] {"case", "rest"} : new String[] {"case"});
    }
  }

  @Test
  void classesAndSubjectsMayLieBesideTheArray() {
    Writers.bytes(
        folder.resolve("X_train.npy"),
        Numpy.array(new int[] {4, 1, 3, 100}, false, at -> Math.sin(at[3] * 0.1 + at[0] + at[2])));
    Writers.bytes(
        folder.resolve("y_train.npy"),
        Numpy.array(new int[] {4, 2}, false, at -> at[0] % 2 == at[1] ? 1 : 0));
    Writers.text(
        folder.resolve("metadata_train.csv"), ",subject,age\n0,ann,7\n1,ann,7\n2,bo,9\n3,bo,9\n");
    Read read = Read.of(folder, "rate", "100");
    assertThat(read.trials()).containsExactly("0@0", "1@1", "0@2", "1@3");
    assertThat(read.cohort().entries())
        .extracting(entry -> entry.id().subject() + entry.traits().facts().get("age"))
        .containsExactly("ann7", "bo9");
  }

  @Test
  void numberedMatricesAreTrialsWithTheFoldersClasses() throws IOException {
    Map<String, Array> clips = new HashMap<>();
    IntStream.of(1, 2, 10)
        .forEach(
            n ->
                clips.put(
                    "ab_eeg" + n,
                    Writers.matrix(
                        Arrays.copyOf(new SyntheticCohort(1, 4 + n, 0, 0, n).signals(0), 3))));
    Writers.mat(folder.resolve("1_20131027.mat"), clips);
    Writers.mat(
        folder.resolve("label.mat"), Map.of("label", Writers.matrix(new double[][] {{1, 0, -1}})));
    assertThat(Read.of(folder, "rate", "128").segments("5"))
        .containsExactly("1@0", "0@5", "-1@11", "-1@11");
  }

  @Test
  void axesThatCouldBeOthersAreDoubtedAndThoseThatCannotFitRefused() {
    Random random = Seeds.random(1);
    Path square =
        Writers.bytes(
            folder.resolve("a.npy"),
            Numpy.array(new int[] {8, 8, 100}, false, at -> random.nextGaussian()));
    assertThat(Cli.ok("inspect --rate 100", square).err())
        .contains("warning", "trials x channels x samples", "another order fits too");
    Path many =
        Writers.bytes(
            folder.resolve("b.npy"),
            Numpy.array(
                new int[] {300, 3, 50},
                false,
                at -> Math.sin(0.2 * at[2] + 7 * at[0] * (at[1] + 1))));
    assertThat(Read.of(many, "rate", "100").trials()).hasSize(300);
    Cli.run(
            "inspect",
            people("c.npz", (subject, trial) -> 0, Map.of("y", Numpy.vector(1, 2, 1, 2, 1))))
        .refused("c.npz", "no axes for 5 trials");
  }

  @Test
  void nothingIsUnpickledAndAnNpzHasTheLimitsOfAZip() {
    Cli.run("inspect", people("a.npz", (subject, trial) -> 0, Map.of("y", Numpy.objects(72))))
        .refused("'y' holds Python objects", "dtype=str");
    Cli.run("inspect", Numpy.npz(folder.resolve("b.npz"), Map.of("X", new byte[100 << 20])))
        .refused("b.npz", "200 times its size");
  }

  @Test
  void epochsKeepTheirMetadataAndSayWhatIsUnusedOrUnapplied() {
    TrialFiles trials = TrialFiles.of(1);
    Path file =
        trials
            .epochs()
            .projector("C3:Cz", false)
            .metadata(
                IntStream.range(0, trials.count())
                    .mapToObj(t -> "{\"index\":" + t + ",\"age\":31,\"rt\":0." + (t + 1) + "}")
                    .collect(Collectors.joining(",", "[", "]")))
            .write(folder.resolve("a-epo.fif"));
    Cli.ok(
        "features",
        file,
        "--events 1,2 --window 0:1 --set activity --cache none --out",
        folder.resolve("f.npy"));
    assertThat(Tables.read(folder.resolve("f.rows.csv")).get(2))
        .containsEntry("age", "31")
        .containsEntry("rt", "0.3")
        .doesNotContainKey("index");
    assertThat(
            Cli.ok(
                    "features",
                    file,
                    "--segment 1.2 --set activity --cache none --out",
                    folder.resolve("g.csv"))
                .err())
        .contains("leave 40% of the epochs", "projector that is not applied");
  }

  @Test
  void aRowForEachTrialComesBackInByItsOnsetOrItsNumber() throws IOException {
    Path data = people("a.npz", (subject, trial) -> trial % 2, Map.of());
    Cli.ok(
        "features",
        data,
        "--set activity --segment 0.5 --per trial --band none --cache none --out",
        folder.resolve("own.csv"));
    Map<String, IntUnaryOperator> keys =
        Map.of("onset", t -> t, "trial", t -> t % 12, "Onset", t -> t % 12);
    List<String> names = new ArrayList<>(List.of("own.csv"));
    // Onsets that count each recording's stored samples are those of an earlier release's exports.
    keys.forEach(
        (column, key) ->
            names.add(
                String.valueOf(
                    Writers.text(
                            folder.resolve(names.size() + ".csv"),
                            "recording,"
                                + column
                                + ",f\n"
                                + IntStream.range(0, 72)
                                    .mapToObj(
                                        t ->
                                            "a_"
                                                + t / 12
                                                + ","
                                                + key.applyAsInt(t)
                                                + ","
                                                + (t % 2 + t / 200.0)
                                                + "\n")
                                    .collect(Collectors.joining()))
                        .getFileName())));
    for (String name : names) {
      Cli.ok(
          "run",
          config(CONFIG.replace("handcrafted: activity", "imported: " + name)),
          "--data",
          data,
          "--cache none --out",
          folder.resolve("out"));
      assertThat(Tables.number(folder.resolve("out/results.csv"), "auc", "trial"))
          .as(name)
          .isEqualTo(1);
    }
  }
}
