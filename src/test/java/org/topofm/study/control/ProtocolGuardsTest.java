package org.topofm.study.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.Groups;
import org.topofm.input.cohort.Cohort;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.design.Row;
import org.topofm.model.evaluate.FairSplit;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Split;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.fit.CrossValidation;
import org.topofm.result.fit.CrossValidation.Observer;
import org.topofm.result.fit.FoldFitter;
import org.topofm.result.fit.TrainingSizes;
import org.topofm.support.Planted;
import org.topofm.support.Planted.Fault;
import org.topofm.support.Planted.Kind;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.FoldValues;

/**
 * Every protocol, with every step that learns, on every kind of study. A new one fails here until
 * it is listed.
 */
class ProtocolGuardsTest extends PlantedStudies {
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

  static Stream<Arguments> protocols() {
    return Stream.of(Kind.values())
        .flatMap(
            kind -> Stream.of(ProtocolKind.values()).map(protocol -> Arguments.of(kind, protocol)));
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
                "{handcrafted: time, covariates: age, adjust: [age, room], select: {method: t-test,"
                    + " top: 4}, calibrate: true, classifiers: [{type: svm, cost: [1, 10]}]}",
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

  @ParameterizedTest
  @MethodSource("protocols")
  void adjustingSeesNothingOfTheTestRows(Kind kind, ProtocolKind name) {
    Pipeline pipeline = under(name, pipeline("{handcrafted: activity, adjust: [age, room]}", 0));
    TableBuilder tables = tables(cohort(new Planted(kind, Fault.EFFECT)), pipeline, List.of());
    if (refused(kind, pipeline, tables)) {
      return;
    }
    FeatureTable table = tables.build(pipeline);
    Protocol protocol = pipeline.protocols().get(0);
    Split split = protocol.splits(table.design(), 0).get(0);
    float[][] x = table.inFirstFold(protocol, 0).x().clone();
    Supplier<float[][]> trained =
        () ->
            new FoldFitter(pipeline, table.with(new FoldValues.Fixed(x)), protocol, workspace)
                .fit(split.train(), List.of(), 0)
                .prepared(split.train());
    float[][] before = trained.get();
    Arrays.stream(split.test()).forEach(row -> x[row] = new float[x[row].length]);
    assertThat(trained.get()).isDeepEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void learningCurveKeepsTheTestFoldsOrRefuses(Kind kind, ProtocolKind name) {
    Pipeline pipeline = under(name, pipeline("{handcrafted: activity}", 0));
    TableBuilder tables = tables(cohort(new Planted(kind, Fault.EFFECT)), pipeline, List.of());
    Protocol protocol = pipeline.protocols().get(0);
    TrainingSizes sizes = new TrainingSizes(tables.cohort().design(), protocol, 0);
    if (PROTOCOLS.get(name) != Splits.NOTHING) {
      assertThatThrownBy(() -> sizes.possible(List.of(4), workspace))
          .hasMessageContaining("learning-curve", name.key());
      return;
    }
    assertThat(sizes.possible(List.of(4, 6, 99), workspace)).containsExactly(4, 6);
    Design design = tables.planned(pipeline);
    for (Split split : protocol.splits(design, 0)) {
      Split few = sizes.fewer(design, split, 4);
      assertThat(few.test()).isEqualTo(split.test());
      assertThat(Arrays.stream(design.groups(few.train())).distinct()).hasSize(4);
      assertThat(design.classesAmong(few.train()).cardinality()).isEqualTo(2);
      assertThat(sizes.fewer(design, split, 6).train()).contains(few.train());
      assertThat(split.train()).contains(sizes.fewer(design, split, 6).train());
    }
  }
}
