package org.topofm.study.bundle;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Progress;
import org.topofm.core.Remarks;
import org.topofm.core.io.Csv;
import org.topofm.feature.ChannelSet;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.learn.step.RowTransform;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.Encoder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.Imputer;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/** Applies a bundle to recordings, which need no labels. */
public final class Predictor {

  private final Bundle bundle;
  private final Workspace workspace;

  /**
   * One recording's kept segments.
   *
   * @param trials the trial of each of them
   * @param warning empty unless the scores deserve doubt
   */
  public record RecordingScores(
      CohortEntry entry, int[] segments, int[] trials, double[][] scores, String warning) {}

  /**
   * One trial, or one subject under one label, from the mean score of its segments.
   *
   * @param trial its number in the recording, or that of the subject's first
   */
  public record Decision(
      CohortEntry entry,
      int trial,
      String predicted,
      double[] probabilities,
      int segments,
      String warning) {
    public Event event() {
      return entry.header().trials().get(trial).event();
    }

    public String label() {
      return entry.label(entry.header().trials().get(trial));
    }
  }

  private record Part(RecordingScores of, int trial, List<double[]> scores) {}

  public Predictor(Bundle bundle, Workspace workspace) {
    this.bundle = bundle;
    this.workspace = workspace;
  }

  /**
   * Scores every recording. {@code weights} loads the network that the bundle names, and is not
   * called if it names none.
   */
  public List<RecordingScores> score(
      Cohort cohort, boolean skipBad, Function<Network, Backbone> weights, EngineOptions engine) {
    Remarks.tell(cohort.notes(), workspace);
    bundle.events().checkLike(cohort.source(), cohort.checked(skipBad).eventChoice(), workspace);
    Inputs inputs = new Inputs(bundle.parts(), bundle.recipe(), List.of());
    Pipeline stored =
        new Pipeline(
            bundle.card().pipeline(),
            inputs,
            Learning.plain(ClassifierType.SVM, ClassWeights.NONE),
            List.of());
    BoundPipeline bound =
        BoundPipeline.of(
            stored, bundle.recipe().channels(), bundle.covariates(), stored.name(), workspace);
    Cohort usable =
        cohort.having(bundle.covariates()).filtered(bound.extractor()::check).checked(skipBad);
    usable.faults().forEach(problem -> workspace.warn("Skipped " + problem));
    List<CohortEntry> entries = usable.withRuns().entries();
    if (bundle.recipe().signal().trials().aligned()) {
      workspace.note(
          "Each subject is aligned by all of its given segments, which should hold a mix of the"
              + " classes.");
    }
    try (Encoder encoder =
            bundle.networks().stream()
                .findFirst()
                .map(network -> checked(network, weights.apply(network), engine))
                .orElse(null);
        Progress progress = workspace.start("predicting", entries.size(), "recordings")) {
      Map<String, double[]> means =
          bundle.means().isEmpty()
              ? BundleUpgrade.covarianceMeans(
                  bundle, bound.columns(() -> requireNonNull(encoder), file -> List.of()).all())
              : bundle.means();
      Map<CohortEntry, List<String>> unlike = new Doubts(bundle, workspace).ofSignals(entries);
      List<RecordingScores> scored =
          bound
              .extractor()
              .map(
                  entries,
                  entry ->
                      score(
                          bound,
                          means,
                          entry,
                          unlike.getOrDefault(entry, List.of()),
                          encoder,
                          progress));
      if (scored.stream().allMatch(each -> each.segments().length == 0)) {
        throw new BadInputException(
            cohort.source(),
            "every segment was left out",
            "see the warnings above; the model needs a live signal on "
                + String.join(" ", bundle.recipe().channels()));
      }
      return scored;
    }
  }

  private RecordingScores score(
      BoundPipeline bound,
      Map<String, double[]> means,
      CohortEntry entry,
      List<String> unlike,
      @Nullable Encoder encoder,
      Progress progress) {
    RecordingFeatures features =
        new Imputer(bound.extractor()).filled(bound.extractor().extract(entry, steps -> {}), means);
    if (!features.rebuilt().isEmpty()
        && bound.extractor().picks().stream()
            .anyMatch(
                pick ->
                    !(pick.set() instanceof ChannelSet) && !means.containsKey(pick.feature()))) {
      throw new BadInputException(
          entry.source(),
          "it needs repair, and this model of an earlier release kept too little to fill a"
              + " covariance from",
          "train the model again");
    }
    float[][] rows =
        RowTransform.applyAll(
            bundle.steps(), bound.rows(features, () -> requireNonNull(encoder)), features.facts());
    progress.advance(1);
    return new RecordingScores(
        entry,
        features.kept(),
        Arrays.stream(features.kept()).map(s -> features.segments().get(s).trial()).toArray(),
        bundle.model().scores(rows),
        new Doubts(bundle, workspace).of(features, rows, unlike));
  }

  /**
   * One decision a trial, or a subject and label. One with no usable segment gets no class, and
   * says so.
   */
  public List<Decision> by(Level level, List<RecordingScores> scored) {
    Map<List<?>, List<Part>> units = new LinkedHashMap<>();
    for (RecordingScores each : scored) {
      RecordingId id = each.entry.id();
      Map<Integer, List<Integer>> rows =
          Groups.inOrder(
              IntStream.range(0, each.trials.length).boxed().toList(), row -> each.trials[row]);
      for (int t = 0; t < each.entry.header().trials().all().size(); t++) {
        List<?> unit = level == Level.TRIAL ? List.of(id, t) : List.of(id.subject(), id.label());
        units
            .computeIfAbsent(unit, key -> new ArrayList<>())
            .add(
                new Part(
                    each,
                    t,
                    rows.getOrDefault(t, List.of()).stream()
                        .map(row -> each.scores[row])
                        .toList()));
      }
    }
    return units.values().stream().map(this::decide).toList();
  }

  private Decision decide(List<Part> parts) {
    Part first = parts.get(0);
    List<double[]> scores = parts.stream().flatMap(part -> part.scores.stream()).toList();
    if (scores.isEmpty()) {
      double[] unknown = new double[bundle.classes().size()];
      Arrays.fill(unknown, Double.NaN);
      return new Decision(first.of.entry, first.trial, "", unknown, 0, "no usable segment");
    }
    double[] mean = Model.mean(scores);
    List<String> warnings =
        parts.stream()
            .map(part -> part.of.warning)
            .filter(text -> !text.isEmpty())
            .distinct()
            .toList();
    return new Decision(
        first.of.entry,
        first.trial,
        predicted(mean),
        Model.probabilities(mean),
        scores.size(),
        String.join("; ", warnings));
  }

  private String predicted(double[] scores) {
    return bundle.classes().get(Model.predicted(scores));
  }

  /**
   * Writes a row for each subject, trial or segment. {@code events} heads the cells of their
   * events.
   */
  public void write(Path file, List<RecordingScores> scored, Level level, List<String> events) {
    List<String> classes = bundle.classes().stream().map(name -> "probability." + name).toList();
    List<?> ofDecision =
        Csv.row(List.of("subject", "predicted"), classes, List.of("segments", "warning", "label"));
    switch (level) {
      case SUBJECT -> Csv.write(file, ofDecision, by(level, scored).stream().map(Predictor::row));
      case TRIAL ->
          Csv.write(
              file,
              Csv.row(ofDecision, List.of("recording"), numbered("trial", events)),
              by(level, scored).stream()
                  .map(
                      each ->
                          Csv.row(
                              row(each),
                              List.of(each.entry.id().name()),
                              numbered(each.trial, each.event().cells()))));
      default ->
          Csv.write(
              file,
              Csv.row(
                  List.of("subject", "recording", "segment", "predicted"),
                  classes,
                  List.of("warning"),
                  numbered("trial", events)),
              scored.stream().flatMap(this::segmentRows));
    }
  }

  /** An event's cells, if it has any, behind its number. */
  private static List<?> numbered(Object trial, List<String> cells) {
    return cells.isEmpty() ? cells : Csv.row(List.of(trial), cells);
  }

  private Stream<List<?>> segmentRows(RecordingScores each) {
    List<List<?>> rows = new ArrayList<>();
    for (double[] scores : each.scores()) {
      int segment = each.segments()[rows.size()];
      int trial = each.trials()[rows.size()];
      rows.add(
          Csv.row(
              List.of(
                  each.entry.id().subject(), each.entry.id().name(), segment, predicted(scores)),
              Arrays.stream(Model.probabilities(scores)).boxed().toList(),
              List.of(each.warning()),
              numbered(trial, each.entry.header().trials().get(trial).event().cells())));
    }
    return rows.stream();
  }

  private static List<?> row(Decision each) {
    return Csv.row(
        List.of(each.entry.id().subject(), each.predicted()),
        Arrays.stream(each.probabilities()).boxed().toList(),
        List.of(each.segments(), each.warning(), each.label()));
  }

  private Encoder checked(Network needed, Backbone weights, EngineOptions engine) {
    if (!weights.sha256().equals(needed.sha256())) {
      throw new BadInputException(
          weights.name(),
          "the model was trained with the weights "
              + needed.name()
              + " (SHA-256 "
              + needed.sha256()
              + "), and these are others",
          "pass those with --weights");
    }
    if (!engine.precision().key().equals(needed.precision())) {
      workspace.warn(
          "The model was trained on "
              + needed.precision()
              + " embeddings, and is given "
              + engine.precision().key()
              + " ones.");
    }

    return engine.encoder(
        weights.with(needed.scaling()),
        needed.stage(),
        needed.pooling(),
        bundle.recipe().maps().style().size());
  }
}
