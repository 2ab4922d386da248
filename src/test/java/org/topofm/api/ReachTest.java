package org.topofm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.cli.Main;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.study.config.ReadFlag;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import picocli.CommandLine;

/** Holds the Java API to the command line. */
class ReachTest {
  /** The flags that are a method's arguments, or that belong to a terminal. */
  private static final Set<String> ELSEWHERE =
      Set.of("--data", "--out", "--help", "--version", "--quiet");

  /** The flags that are a second argument of another's method, or that always hold in Java. */
  private static final Map<String, String> JOINED =
      Map.of("--axes", "positions", "--precision", "engine", "--resume", "finetune");

  @TempDir Path folder;

  private static String camel(String flag) {
    return Pattern.compile("-(\\w)")
        .matcher(flag.substring(2))
        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "train", "finetune"})
  void everyFlagOfAStudyHasItsMethod(String command) {
    List<String> methods =
        Stream.of(Reading.class, StudyOptions.class, Topofm.Builder.class, Topofm.class)
            .flatMap(type -> Stream.of(type.getMethods()))
            .map(Method::getName)
            .toList();
    Stream<String> flags =
        Main.parser().getSubcommands().get(command).getCommandSpec().options().stream()
            .map(CommandLine.Model.OptionSpec::longestName);
    assertThat(
            flags
                .filter(flag -> !ELSEWHERE.contains(flag))
                .map(flag -> JOINED.getOrDefault(flag, camel(flag))))
        .hasSizeGreaterThan(35)
        .isSubsetOf(methods);
  }

  @ParameterizedTest
  @EnumSource
  void eachReadingMethodSetsItsOwnFlag(ReadFlag flag) throws ReflectiveOperationException {
    String name = JOINED.getOrDefault(flag.option(), camel(flag.option()));
    Method method =
        Stream.of(Reading.class.getMethods())
            .filter(each -> each.getName().equals(name))
            .max(Comparator.comparingInt(Method::getParameterCount))
            .orElseThrow();
    Class<?>[] types = method.getParameterTypes();
    Object[] arguments =
        IntStream.range(0, types.length)
            .mapToObj(
                at ->
                    Map.of(
                            double.class,
                            at + 1.0,
                            String.class,
                            "x",
                            Path.class,
                            folder,
                            List.class,
                            List.of("x"))
                        .get(types[at]))
            .toArray();
    assertThat(((Reading) method.invoke(new Reading(), arguments)).request.has(flag)).isTrue();
  }

  @Test
  void aStudyWithEveryOptionIsTheCommandLines() {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(10, 12, 1, 0, 1));
    Path test = Writers.cohort(folder.resolve("test"), new SyntheticCohort(6, 12, 1, 0, 2));
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "controls: []\n"
                + "protocols: [{name: subject-kfold, folds: 3}]\n"
                + "pipelines: [{handcrafted: time}]");
    Cli.ok(
        "run",
        config,
        "--data",
        data,
        "--test-data",
        test,
        "--seed 3 --positive well --classes case=ill,control=well --exclude O1,O2 --resample 120"
            + " --crop 1-11 --out",
        folder.resolve("typed"));
    try (Topofm topofm = Topofm.builder().cache(folder.resolve("cache")).build()) {
      Reading reading =
          new Reading()
              .classes("case=ill,control=well")
              .exclude(List.of("O1", "O2"))
              .resample(120)
              .crop("1-11");
      List<StudyScore> scores =
          topofm.study(
              new StudyOptions(config.toString())
                  .seed(3)
                  .positive("well")
                  .testData(topofm.read(test, reading)),
              topofm.read(data, reading),
              folder.resolve("called"));
      assertThat(scores.get(0).balancedAccuracy())
          .isCloseTo(
              Tables.number(
                  folder.resolve("typed/results.csv"),
                  "balanced_accuracy",
                  "test-cohort",
                  "subject"),
              within(1e-4));
    }
    assertThat(folder.resolve("called/predictions.csv"))
        .hasSameTextualContentAs(folder.resolve("typed/predictions.csv"));
  }

  @Test
  void aConfigRebuildsAChannelThatBidsMarksAsBad() {
    Path data = folder.resolve("bids");
    SyntheticCohort cohort = new SyntheticCohort(6, 10, 1, 0, 1);
    StringBuilder people = new StringBuilder("participant_id\tgroup\n");
    for (int s = 0; s < 6; s++) {
      Edf.of(Electrodes.CLINICAL_19, cohort.signals(s), 128)
          .write(data.resolve("sub-" + s + "/eeg/sub-" + s + "_task-rest_eeg.edf"));
      people.append("sub-" + s + (s % 2 == 0 ? "\tcase\n" : "\tcontrol\n"));
    }
    Writers.text(data.resolve("participants.tsv"), people.toString());
    Writers.text(
        data.resolve("sub-1/eeg/sub-1_task-rest_channels.tsv"),
        "name\ttype\tstatus\nCz\tEEG\tbad\n");
    String yaml =
        "controls: []\n"
            + "protocols: [{name: subject-kfold, folds: 3}]\n"
            + "pipelines: [{handcrafted: activity}]\n"
            + "signal: {repair: %s}";
    try (Topofm topofm = Topofm.builder().cache(folder.resolve("cache")).build()) {
      EegData read = topofm.read(data);
      topofm.study(
          Writers.text(folder.resolve("on.yaml"), yaml.formatted(true)).toString(),
          read,
          folder.resolve("out"));
      assertThat(Tables.row(folder.resolve("out/quality.csv"), "sub-1", "Cz"))
          .containsEntry("state", "repaired");
      assertThatThrownBy(
              () ->
                  topofm.study(
                      Writers.text(folder.resolve("off.yaml"), yaml.formatted(false)).toString(),
                      read,
                      folder.resolve("out")))
          .hasMessageContainingAll("lacks Cz", "--repair");
    }
  }
}
