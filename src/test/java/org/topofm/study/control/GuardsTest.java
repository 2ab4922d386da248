package org.topofm.study.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.Keyed;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.Level;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.fit.CrossValidation;
import org.topofm.result.fit.CrossValidation.Observer;
import org.topofm.support.Planted;
import org.topofm.support.Planted.Fault;
import org.topofm.support.Planted.Kind;
import org.topofm.table.dataset.TableBuilder;

/** Every control on every kind of study. A new one fails here until it is listed. */
class GuardsTest extends PlantedStudies {
  /**
   * What a control has to doubt, and the kinds of study in which that can be. In the others it must
   * give no answer.
   */
  private record Catch(Predicate<Kind> where, Fault... faults) {}

  private static final Map<String, Catch> CONTROLS =
      Map.ofEntries(
          Map.entry("duplicates", new Catch(kind -> true, Fault.COPIES)),
          Map.entry("permutations", new Catch(kind -> true)),
          Map.entry(
              "eyes", new Catch(kind -> kind.scoresTrials() && !kind.oneClassEach(), Fault.GAZE)),
          Map.entry("order", new Catch(Kind.CLASS_OF_TRIAL::equals, Fault.BLOCKS)),
          Map.entry("shuffled-labels", new Catch(kind -> true, Fault.EFFECT)),
          Map.entry("nuisance", new Catch(kind -> true, Fault.OFFSET)),
          Map.entry(
              "other-batch", new Catch(kind -> true, Fault.EFFECT, Fault.REVERSED_IN_A_BATCH)),
          Map.entry("identity", new Catch(kind -> true, Fault.TWO_NAMES)),
          Map.entry("confounds", new Catch(kind -> true, Fault.COVARIATE)),
          Map.entry("high-band", new Catch(kind -> true, Fault.MUSCLE)),
          Map.entry("mains-removed", new Catch(kind -> true, Fault.MAINS)),
          Map.entry("untrained", new Catch(kind -> true)));

  static Stream<Arguments> controls() {
    return Stream.of(Kind.values())
        .flatMap(
            kind ->
                Stream.concat(
                        Stream.of("duplicates", "permutations"),
                        Stream.of(ControlKind.values()).map(Keyed::key))
                    .map(control -> Arguments.of(kind, control)));
  }

  private Controls controls(
      Cohort cohort, String entry, List<ControlKind> listed, int permutations) {
    Pipeline pipeline = pipeline(entry, 0);
    TableBuilder tables = tables(cohort, pipeline, List.of());
    List<Predictions> study =
        new CrossValidation(pipeline, tables.build(pipeline), workspace, 0).run(Observer.NONE);
    return Controls.run(
        listed,
        permutations,
        new Evidence(
            new ControlPlan(
                List.of(pipeline), tables.cohort().data(), List.of(50), tables.encoders()),
            tables,
            study,
            0));
  }

  @ParameterizedTest
  @MethodSource("controls")
  void eachControlDoubtsTheFaultThatItExistsFor(Kind kind, String name) {
    assertThat(CONTROLS).containsKey(name);
    Catch wanted = CONTROLS.get(name);
    Planted planted = new Planted(kind, wanted.faults);
    List<ControlKind> listed =
        Stream.of(ControlKind.values()).filter(each -> each.key().equals(name)).toList();
    Cohort cohort = name.equals("shuffled-labels") ? leaking(planted) : cohort(planted);
    List<ControlFinding> found =
        controls(
                cohort,
                name.equals("untrained") ? DEEP : PLAIN,
                listed,
                name.equals("permutations") ? 19 : 0)
            .findings()
            .stream()
            .filter(
                each -> each.name().equals(name) && each.status() != ControlFinding.Status.UNTESTED)
            .toList();
    assertThat(found)
        .hasSize(wanted.where.test(kind) ? 1 : 0)
        .allSatisfy(
            each -> {
              assertThat(each.doubt()).as(each.finding()).isTrue();
              assertThat(List.of(each.lead().summary(), each.lead().remedy()))
                  .allMatch(line -> line.endsWith(".") && line.length() < 250);
            });
  }

  @ParameterizedTest
  @EnumSource
  void nuisanceNamesTheRankAndFaultyElectrodes(Kind kind) {
    Function<Fault, ControlFinding> nuisance =
        fault ->
            controls(cohort(new Planted(kind, fault)), PLAIN, List.of(ControlKind.NUISANCE), 0)
                .findings()
                .get(1);
    assertThat(nuisance.apply(Fault.RANK).text()).contains("rank", "covariance-shrinkage");
    assertThat(nuisance.apply(Fault.WILD_ELECTRODE).text())
        .contains("faulty electrodes", "--repair");
  }

  /** A leak, made by hand: the signal follows the labels that the control will draw. */
  private Cohort leaking(Planted planted) {
    Map<List<?>, String> drawn = new HashMap<>();
    List<String> classes =
        tables(cohort(planted), pipeline(PLAIN, 0), List.of()).cohort().design().classes();
    controls(cohort(planted), PLAIN, List.of(ControlKind.SHUFFLED_LABELS), 0)
        .evaluations()
        .get(0)
        .predictions()
        .forEach(
            each -> drawn.put(List.of(each.recording(), each.trial()), classes.get(each.label())));
    return planted.cohort((recording, trial) -> Optional.of(drawn.get(List.of(recording, trial))));
  }

  @ParameterizedTest
  @EnumSource
  void aRealEffectRaisesNoDoubt(Kind kind) {
    Cohort cohort = cohort(new Planted(kind, Fault.EFFECT));
    assertThat(cohort.level()).isEqualTo(kind.scoresTrials() ? Level.TRIAL : Level.SUBJECT);
    assertThat(controls(cohort, PLAIN, List.of(ControlKind.values()), 19).findings())
        .hasSizeGreaterThan(9)
        .filteredOn(ControlFinding::doubt)
        .extracting(ControlFinding::finding)
        .isEmpty();
  }
}
