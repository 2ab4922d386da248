package org.topofm.study.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.Groups;
import org.topofm.core.Keyed;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.core.cache.Store;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.Seen;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.design.Row;
import org.topofm.model.evaluate.FairSplit;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Split;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.ResNet;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.Tuned;
import org.topofm.network.weights.Weights;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.fit.CrossValidation;
import org.topofm.result.fit.CrossValidation.Observer;
import org.topofm.result.fit.FoldFitter;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.Planted;
import org.topofm.support.Planted.Fault;
import org.topofm.support.Planted.Kind;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/**
 * Every protocol and every control, on every kind of study. A new one fails here until it is
 * listed.
 */
class GuardsTest {
  private static final String CONFIG =
      "classifiers: [lda]\nsignal: {segment: 2, overlap: %s}\n"
          + "maps: {size: 8}\n"
          + "stage: 1\n"
          + "protocols: [{name: subject-kfold, folds: 4}]\n"
          + "pipelines: [%s]";
  private static final String PLAIN = "{handcrafted: [activity, mobility]}";
  private static final String DEEP = "{deep: activity}";

  /** What a protocol may put on both sides of a split. */
  private enum Splits {
    NOTHING,
    SUBJECTS,
    SEGMENTS_UNLESS_TRIALS_ARE_SCORED,
    SEGMENTS
  }

  private static final Map<ProtocolKind, Splits> PROTOCOLS =
      Map.ofEntries(
          Map.entry(ProtocolKind.SUBJECT_KFOLD, Splits.NOTHING),
          Map.entry(ProtocolKind.LEAVE_ONE_SUBJECT_OUT, Splits.NOTHING),
          Map.entry(ProtocolKind.LEAVE_ONE_BATCH_OUT, Splits.NOTHING),
          Map.entry(ProtocolKind.RANDOM_BATCHES, Splits.NOTHING),
          Map.entry(ProtocolKind.SUBJECT_HOLDOUT, Splits.NOTHING),
          Map.entry(ProtocolKind.TEST_COHORT, Splits.NOTHING),
          Map.entry(ProtocolKind.LEAVE_ONE_RUN_OUT, Splits.SUBJECTS),
          Map.entry(ProtocolKind.SEGMENT_KFOLD, Splits.SEGMENTS_UNLESS_TRIALS_ARE_SCORED),
          Map.entry(ProtocolKind.SEGMENT_HOLDOUT, Splits.SEGMENTS_UNLESS_TRIALS_ARE_SCORED),
          Map.entry(ProtocolKind.WITHIN_SUBJECT, Splits.SEGMENTS_UNLESS_TRIALS_ARE_SCORED),
          Map.entry(ProtocolKind.LEAKY_TRIAL_SPLIT, Splits.SEGMENTS));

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

  private static final ResNet NET = ResNet.untrained(1);
  private static final Store CACHE = new MemoryStore();
  private static final Map<Planted, Cohort> COHORTS = new HashMap<>();

  private final Workspace workspace = new Workspace(new Workers(1), CACHE, Listener.SILENT);

  static Stream<Arguments> protocols() {
    return Stream.of(Kind.values())
        .flatMap(
            kind -> Stream.of(ProtocolKind.values()).map(protocol -> Arguments.of(kind, protocol)));
  }

  static Stream<Arguments> controls() {
    return Stream.of(Kind.values())
        .flatMap(
            kind ->
                Stream.concat(
                        Stream.of("duplicates", "permutations"),
                        Stream.of(ControlKind.values()).map(Keyed::key))
                    .map(control -> Arguments.of(kind, control)));
  }

  private static Cohort cohort(Planted planted) {
    return COHORTS.computeIfAbsent(planted, Planted::cohort);
  }

  private static Pipeline pipeline(String entry, double overlap) {
    return ConfigReader.parse("", "", CONFIG.formatted(overlap, entry), Path.of("c.yaml"))
        .pipeline(null);
  }

  /**
   * Under {@code test-cohort}, the second batch is that cohort. The weights know the subjects
   * {@code seen}.
   */
  private TableBuilder tables(Cohort cohort, Pipeline pipeline, List<String> seen) {
    Weights weights =
        new Weights(
            "mine",
            "0".repeat(64),
            Catalogue.builtIn().standard().scaling(),
            NET,
            Tuned.on(new Seen(seen, List.of())));
    Encoders encoders = new Encoders(() -> weights, EngineOptions.DEFAULT);
    Function<String, CheckedCohort> site =
        name ->
            CheckedCohort.of(
                cohort.with(
                    cohort.entries().stream()
                        .filter(each -> each.id().batch().contains(name))
                        .toList()),
                workspace);
    boolean external = pipeline.protocols().get(0).external();
    return new TableBuilder(
        StudyCohort.enrol(
            site.apply(external ? "0" : ""),
            external ? site.apply("1") : null,
            List.of(pipeline),
            "",
            encoders,
            workspace),
        encoders,
        workspace);
  }

  /**
   * A subject's own model needs every class in its other runs. Elsewhere that protocol has to
   * refuse by name.
   */
  private boolean refused(Kind kind, Pipeline pipeline, TableBuilder tables) {
    Protocol protocol = pipeline.protocols().get(0);
    boolean impossible =
        protocol.ownModels() && (kind.oneClassEach() || kind == Kind.CLASS_OF_RECORDING);
    if (impossible) {
      assertThatThrownBy(() -> protocol.splits(tables.planned(pipeline), 0))
          .hasMessageContaining("leave-one-run-out needs");
    }
    return impossible;
  }

  private static Pipeline under(ProtocolKind kind, Pipeline pipeline) {
    return pipeline.under(List.of(Protocol.of(kind).withFolds(4)));
  }

  private static boolean leaky(Kind kind, ProtocolKind protocol) {
    return PROTOCOLS.get(protocol) == Splits.SEGMENTS
        || (PROTOCOLS.get(protocol) == Splits.SEGMENTS_UNLESS_TRIALS_ARE_SCORED
            && !kind.scoresTrials());
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void subjectsCopiesAndOverlapsStayOnOneSideOrAreNamed(Kind kind, ProtocolKind name) {
    assertThat(PROTOCOLS).containsKey(name);
    Planted planted = new Planted(kind, Fault.COPIES, Fault.OVERLAP);
    Pipeline pipeline = under(name, pipeline("{handcrafted: activity}", 0.5));
    TableBuilder tables = tables(cohort(planted), pipeline, List.of());
    if (refused(kind, pipeline, tables)) {
      return;
    }
    FeatureTable table = tables.build(pipeline);
    Design design = table.design();
    Set<String> crossed = new HashSet<>();
    Observer watch =
        (protocol, split, fit) -> {
          assertThat(split.train()).isNotEmpty();
          assertThat(split.test()).isNotEmpty();
          Map<String, List<Row>> trained =
              Groups.inOrder(
                  Arrays.stream(split.train()).mapToObj(design.rows()::get).toList(),
                  row -> person(row.member()));
          for (Row test : Arrays.stream(split.test()).mapToObj(design.rows()::get).toList()) {
            trained
                .getOrDefault(person(test.member()), List.of())
                .forEach(train -> crossed.addAll(shared(planted, train, test)));
          }
        };
    String warning =
        new CrossValidation(pipeline, table, workspace, 0).run(watch).get(0).evaluation().warning();
    if (leaky(kind, name)) {
      assertThat(crossed).containsExactlyInAnyOrder("subject", "copies", "overlap");
      assertThat(warning).contains(crossed);
    } else if (PROTOCOLS.get(name) == Splits.NOTHING) {
      assertThat(crossed).isEmpty();
      assertThat(warning).isEmpty();
    } else {
      assertThat(crossed).containsExactly("subject");
      assertThat(warning).contains("subject").doesNotContain("copies", "overlap");
    }
  }

  /** Subject 4 has a copy of subject 0's recording. */
  private static String person(Member member) {
    return member.subject().equals("s4") ? "s0" : member.subject();
  }

  /** What two rows share, by what was planted and not by what the product found. */
  private static List<String> shared(Planted planted, Row a, Row b) {
    List<String> shared = new ArrayList<>();
    String first = a.member().recording();
    String second = b.member().recording();
    if (a.member().subject().equals(b.member().subject())) {
      shared.add("subject");
    }
    if (!first.equals(second) && planted.original(first).equals(planted.original(second))) {
      shared.add("copies");
    }
    if (first.equals(second)
        && Math.abs(planted.start(a.trial(), a.segment()) - planted.start(b.trial(), b.segment()))
            < 2) {
      shared.add("overlap");
    }
    return shared;
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void whatTunedWeightsSawIsRefusedOrNamed(Kind kind, ProtocolKind name) {
    Cohort cohort = cohort(new Planted(kind));
    Pipeline pipeline = under(name, pipeline(DEEP, 0));
    TableBuilder tables = tables(cohort, pipeline, cohort.subjects());
    Protocol protocol = pipeline.protocols().get(0);
    Design design = tables.planned(pipeline);
    if (leaky(kind, name)) {
      assertThat(new FairSplit(design, protocol).flaws(protocol.splits(design, 0), workspace))
          .contains("fine-tuned");
    } else if (!refused(kind, pipeline, tables)) {
      assertThatThrownBy(() -> protocol.splits(design, 0))
          .hasMessageContaining("were fine-tuned on s");
    }
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void flippingTheTestLabelsChangesNoScore(Kind kind, ProtocolKind name) {
    Pipeline pipeline =
        under(
            name,
            pipeline(
                "{handcrafted: time, select: {method: t-test, top: 4}, calibrate: true,"
                    + " classifiers: [{type: svm, cost: [1, 10]}]}",
                0));
    TableBuilder tables = tables(cohort(new Planted(kind, Fault.EFFECT)), pipeline, List.of());
    if (refused(kind, pipeline, tables)) {
      return;
    }
    FeatureTable table = tables.build(pipeline);
    Design real = table.design();
    Protocol protocol = pipeline.protocols().get(0);
    Split split = protocol.splits(real, 0).get(0);
    Function<int[], double[][]> flipping =
        which -> {
          List<Row> rows = new ArrayList<>(real.rows());
          for (int r : which) {
            Row row = rows.get(r);
            rows.set(
                r,
                new Row(
                    row.member(),
                    row.trial(),
                    row.event(),
                    row.segment(),
                    row.span(),
                    1 - row.label()));
          }
          FoldFitter.Fit fit =
              new FoldFitter(
                      pipeline,
                      table.with(Design.of("", real.classes(), real.level(), rows)),
                      protocol,
                      workspace)
                  .fit(split.train(), List.of(), 0);
          return fit.models().get(0).scores(fit.prepared(split.test()));
        };
    double[][] scores = flipping.apply(new int[0]);
    assertThat(scores).isNotEmpty().isDeepEqualTo(flipping.apply(split.test()));
    assertThat(flipping.apply(split.train())[0]).isNotEqualTo(scores[0]);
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
        .allSatisfy(each -> assertThat(each.doubt()).as(each.finding()).isTrue());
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
