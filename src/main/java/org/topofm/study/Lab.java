package org.topofm.study;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.topofm.cohort.CohortEntry;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.dataset.FeatureTable;
import org.topofm.dataset.RecordingProfiles;
import org.topofm.dataset.Rosters;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.Roster;
import org.topofm.evaluate.RowIndex;
import org.topofm.evaluate.Split;
import org.topofm.extract.BoundInputs;
import org.topofm.extract.CacheFiller;
import org.topofm.extract.CheckedCohort;
import org.topofm.extract.Encoders;
import org.topofm.extract.RecordingFeatures;
import org.topofm.extract.Workspace;
import org.topofm.feature.Column;
import org.topofm.finetune.FoldTuner;
import org.topofm.learn.LabelledRows;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Weights;
import org.topofm.pipeline.Pipeline;

/** A cohort that has been checked against some pipelines, and the tables that they need. */
public final class Lab {
  private final Workspace workspace;
  private final Encoders networks;
  private final CheckedCohort data;
  private final RecordingProfiles profiles;
  private final List<List<CohortEntry>> duplicates;
  private final Roster roster;

  private final Map<String, Map<String, Integer>> leftOut = new ConcurrentSkipListMap<>();

  /**
   * Refuses whatever can be refused before the long work: labels, recordings and weights.
   *
   * @param external the subjects of a separate test cohort
   */
  public Lab(
      CheckedCohort given,
      Set<String> external,
      List<Pipeline> pipelines,
      String positive,
      Encoders networks,
      Workspace workspace) {
    this.workspace = workspace;
    this.networks = networks;
    String where = given.cohort().source();
    Rosters.classes(where, given.cohort().classes(), positive);
    data =
        given.fitFor(
            pipelines.stream()
                .map(
                    pipeline ->
                        BoundInputs.of(pipeline, given.channels(), where, workspace).extractor())
                .toList(),
            workspace);
    pipelines.stream().filter(Pipeline::deep).forEach(networks::of);
    profiles = RecordingProfiles.of(data, workspace);
    duplicates = profiles.duplicates();
    duplicates.forEach(
        pair ->
            workspace.warn(
                pair.get(0).source()
                    + " and "
                    + pair.get(1).source()
                    + " are the same recording. Their subjects stay in one fold; remove one of the"
                    + " files."));
    roster =
        Rosters.of(
            where,
            Rosters.classes(where, data.cohort().classes(), positive),
            data.entries(),
            external,
            duplicates);
  }

  public Workspace workspace() {
    return workspace;
  }

  public Encoders networks() {
    return networks;
  }

  public CheckedCohort data() {
    return data;
  }

  public Roster roster() {
    return roster;
  }

  public RecordingProfiles profiles() {
    return profiles;
  }

  public List<List<CohortEntry>> duplicates() {
    return duplicates;
  }

  /** For each pipeline that lost segments, how many and why. */
  Map<String, Map<String, Integer>> leftOut() {
    return leftOut;
  }

  public BoundInputs source(Pipeline pipeline) {
    return BoundInputs.of(pipeline, data.channels(), data.cohort().source(), workspace);
  }

  public List<Split> splits(Protocol protocol, RowIndex rows, long seed) {
    return protocol.splits(rows, seed);
  }

  /** The rows that a pipeline will have if no segment is left out, known from the headers alone. */
  public RowIndex plannedRows(BoundInputs source) {
    return rows(
        e ->
            IntStream.range(
                0, source.extractor().recipe().segmenter(data.entries().get(e)).segments()));
  }

  /** Rows for the given segments of each recording. */
  public RowIndex rows(IntFunction<IntStream> segments) {
    return RowIndex.of(roster, segments);
  }

  /**
   * The subjects that a pipeline's fine-tuned weights have seen, among those that a protocol would
   * test.
   */
  public List<String> seen(Pipeline pipeline, Protocol protocol) {
    if (!pipeline.deep() || !protocol.bySubject()) {
      return List.of();
    }
    Weights.Seen seen = networks.of(pipeline).weights().seen();
    return data.entries().stream()
        .filter(
            entry ->
                roster.members().get(data.entries().indexOf(entry)).external()
                    == (protocol.kind() == ProtocolKind.TEST_COHORT))
        .filter(
            entry ->
                seen.subjects().contains(entry.id().subject())
                    || seen.subjects().contains(Text.fileName(entry.id().name()))
                    || seen.digests().contains(entry.digest()))
        .map(entry -> entry.id().subject())
        .distinct()
        .toList();
  }

  public List<RecordingFeatures> extract(BoundInputs source) {
    return workspace
        .workers()
        .map(
            data.entries().size(),
            source.extractor().bytesPerRecording(data.entries()),
            e -> source.extractor().extract(data.entries().get(e), steps -> {}));
  }

  /** Assembles a pipeline's table, from the cache if {@link CacheFiller} has filled it. */
  public FeatureTable dataset(BoundInputs source) {
    Pipeline pipeline = source.pipeline();
    List<RecordingFeatures> all = extract(source);
    all.forEach(
        extracted ->
            extracted
                .leftOut()
                .forEach(
                    (reason, count) ->
                        leftOut
                            .computeIfAbsent(pipeline.name(), name -> new ConcurrentSkipListMap<>())
                            .put(extracted.entry().id().name() + ": " + reason, count)));
    RowIndex rows = rows(e -> Arrays.stream(all.get(e).kept()));
    if (rows.size() == 0) {
      throw new BadInputException(
          data.cohort().source(),
          "every segment was left out of " + pipeline.name(),
          "see the warnings above; --exclude drops a bad channel");
    }
    if (rows.size() > LabelledRows.MOST_GRAM_ROWS
        && pipeline.classifiers().stream().anyMatch(classifier -> classifier.type().usesKernel())) {
      workspace.note(
          "Past "
              + LabelledRows.MOST_GRAM_ROWS
              + " training rows the SVM builds no full kernel matrix. It solves working sets in"
              + " bounded memory, to the same optimum.");
    }
    List<List<Column>> columns = source.columns();
    List<double[]> histograms =
        pipeline.ranking().isEmpty()
            ? List.of()
            : all.stream()
                .flatMap(
                    extracted -> {
                      double[][] table = CacheFiller.histograms(source, extracted.entry());
                      return Arrays.stream(extracted.kept()).mapToObj(segment -> table[segment]);
                    })
                .toList();
    TuningOptions tuning = pipeline.finetune();
    float[][] x =
        tuning != null
            ? new float[0][]
            : workspace
                .workers()
                .map(
                    all.size(),
                    e ->
                        source.rows(
                            all.get(e),
                            feature ->
                                source
                                    .extractor()
                                    .embed(
                                        all.get(e), feature, networks.of(pipeline), steps -> {})))
                .stream()
                .flatMap(Arrays::stream)
                .toArray(float[][]::new);
    return new FeatureTable(
        rows,
        x,
        columns.stream().flatMap(List::stream).toList(),
        IntStream.range(0, columns.size())
            .flatMap(b -> columns.get(b).stream().mapToInt(column -> b))
            .toArray(),
        source.extractor().recipe().channels(),
        histograms,
        tuning == null
            ? null
            : new FoldTuner(source, all, networks.of(pipeline).weights(), tuning, workspace));
  }
}
