package org.topofm.table.export;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Progress;
import org.topofm.core.math.Floats;
import org.topofm.feature.Column;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.map.topomap.Norms;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.FitCheck;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/**
 * The {@code features}, {@code maps} and {@code embed} commands on a cohort. Memory does not grow
 * with the cohort.
 *
 * @param entries the cohort's recordings that are written
 */
public record Exporter(
    Workspace workspace,
    Extractor extractor,
    CheckedCohort data,
    List<CohortEntry> entries,
    ExportProvenance provenance) {
  /**
   * The export that is asked for, of the recordings that suit it. With {@code drawn}, the features
   * must be drawable.
   */
  public static Exporter of(
      ExportProvenance asked, boolean drawn, CheckedCohort loaded, Workspace workspace) {
    String source = loaded.cohort().source();
    Recipe recipe = loaded.placed(asked.origin().recipe()).within(loaded.channels(), source);
    List<String> sets = loaded.passed(recipe, asked.origin().sets(), workspace);
    Extractor extractor = Extractor.of(workspace, recipe, sets, drawn, source);
    CheckedCohort usable = loaded.fitFor(List.of(extractor), workspace);
    return new Exporter(
        workspace,
        extractor,
        usable,
        usable.entries(),
        asked.with(new Origin(recipe, sets, asked.origin().fits())));
  }

  /** The same export, with norms that are fitted to its recordings if z-scaling lacks them. */
  public Exporter fitted() {
    if (!extractor.recipe().maps().unfitted()) {
      return this;
    }
    Norms.Fitter fitter = new Norms.Fitter(extractor.recipe().channels());
    try (Progress progress = workspace.start("norms", extractor.segments(entries), "segments")) {
      inOrder(
          entry -> extractor.extract(entry, progress),
          each -> each.addTo(fitter, extractor.features()));
    }
    Norms norms = fitter.norms();
    requireSome(norms.features().size());
    workspace.note(
        "The norms are fitted to these recordings, so a study will not score their subjects as"
            + " unseen from this export. A config's 'scaling: z' fits norms in each fold.");
    Extractor scaled = extractor.with(norms);
    Origin origin =
        provenance.origin().with(scaled.recipe().with(provenance.origin().recipe().network()));
    return new Exporter(
        workspace,
        scaled,
        data,
        entries,
        provenance.with(
            origin.plus(List.of(new FitCheck(origin, entries, workspace).fit(Fit.Part.NORMS)))));
  }

  /** The same export, by the recipe's network. */
  public Exporter by(Encoders encoders) {
    return new Exporter(
        workspace,
        extractor,
        data,
        entries,
        provenance.with(encoders.embedding(provenance.origin(), workspace)));
  }

  /**
   * The same, once the recordings and settings are held against those of whatever was fitted
   * earlier.
   */
  public Exporter checked() {
    new FitCheck(provenance.origin(), entries, workspace).check(provenance.origin().fits());
    return this;
  }

  /** The same export of some subjects' recordings. */
  public Exporter of(Collection<String> subjects) {
    List<String> known = data.cohort().subjects();
    if (subjects.isEmpty()) {
      throw new BadInputException(
          data.cohort().source(), "no subject is chosen", "name some, such as " + known.get(0));
    }
    subjects.stream()
        .filter(name -> !known.contains(name))
        .forEach(
            name -> {
              throw Names.unknown(data.cohort().source(), "subject", name, known);
            });
    return new Exporter(
        workspace,
        extractor,
        data,
        data.entries().stream().filter(entry -> subjects.contains(entry.id().subject())).toList(),
        provenance);
  }

  /** The same export of share {@code index} of {@code count}, counted from 1. */
  public Exporter shard(int index, int count) {
    return new Exporter(workspace, extractor, data, data.shard(index, count).entries(), provenance);
  }

  /** Writes the features in the format of the file's extension, and returns how many rows. */
  public long features(Path file, Per per) {
    try (Progress progress = workspace.start("features", extractor.segments(entries), "segments")) {
      return matrix(file, per, Optional.empty(), progress, RecordingFeatures::keptRows);
    }
  }

  /** The same for the embeddings. */
  public long embeddings(Encoder encoder, Path file, Per per) {
    try (Progress progress =
        workspace.start(
            "embedding", extractor.segments(entries) * extractor.contents().size(), "maps")) {
      return matrix(
          file,
          per,
          Optional.of(encoder),
          steps -> {},
          extracted -> embed(extracted, encoder, progress));
    }
  }

  /** The embeddings of a recording's kept segments. */
  public double[][] embed(RecordingFeatures extracted, Encoder encoder, Progress progress) {
    return Floats.widen(extractor.embed(extracted, extractor.contents(), encoder, progress));
  }

  private long matrix(
      Path file,
      Per per,
      Optional<Encoder> encoder,
      Progress ofFeatures,
      Function<RecordingFeatures, double[][]> values) {
    per.check(data.cohort().level());
    List<String> covariates =
        data.entries().stream().flatMap(CohortEntry::covariates).distinct().sorted().toList();
    List<String> facts =
        RowNames.joined(
            List.of(RowNames.START, RowNames.SEEN, RowNames.BATCH),
            covariates.stream().map(RowNames::ofCovariate).toList());
    Set<String> seen = seenSubjects();
    Findings findings = new Findings(this);
    try (MatrixFile target =
        new MatrixFile(
            file,
            new MatrixShape(
                RowNames.header(data.cohort().eventColumns()),
                facts,
                encoder.map(this::columns).orElseGet(this::featureColumns),
                encoder.isPresent()),
            per)) {
      inOrder(
          entry -> {
            RecordingFeatures extracted = findings.extract(entry, ofFeatures);
            return Map.entry(extracted, values.apply(extracted));
          },
          result -> {
            RecordingFeatures extracted = result.getKey();
            CohortEntry entry = extracted.entry();
            for (int i = 0; i < result.getValue().length; i++) {
              int segment = extracted.kept()[i];
              Map<String, String> ofTrial = extracted.trial(segment).event().detail().facts();
              List<String> known =
                  covariates.stream()
                      .map(
                          name ->
                              ofTrial.getOrDefault(
                                  name, entry.traits().facts().getOrDefault(name, "")))
                      .toList();
              target.add(
                  RowNames.of(extracted, segment),
                  RowNames.joined(
                      List.of(
                          RowNames.start(extracted, segment),
                          String.valueOf(seen.contains(entry.id().subject())),
                          entry.id().batch()),
                      known),
                  result.getValue()[i]);
            }
          });
      findings.tell(target.added());
      Map<String, Object> more = new HashMap<>(encoder.map(Exporter::describe).orElse(Map.of()));
      more.put("recordings", entries.stream().map(CohortEntry::identify).toList());
      return target.commit(provenance, more);
    }
  }

  /** What the provenance says of a network. */
  static Map<String, Object> describe(Encoder encoder) {
    return Map.of("network", encoder.describe(), "layer", encoder.layer(), "size", encoder.side());
  }

  /** The subjects whom the weights were fine-tuned on, with a warning if there are any. */
  public Set<String> seenSubjects() {
    return provenance.seenAmong(
        entries, seen -> seen.among(data.byName()), entry -> entry.id().subject(), workspace);
  }

  public List<String> columns(Encoder encoder) {
    return extractor.contents().stream()
        .flatMap(map -> encoder.columns(map.name()).stream())
        .toList();
  }

  public List<String> featureColumns() {
    return extractor.picks().stream()
        .flatMap(pick -> pick.columns(extractor.recipe().channels()).stream())
        .map(Column::name)
        .toList();
  }

  /** Refuses an export of nothing. */
  void requireSome(long count) {
    if (count == 0 && !entries.isEmpty()) {
      throw new BadInputException(
          entries.get(0).source(),
          "every segment was left out",
          "see the warnings above; --exclude drops a bad channel");
    }
  }

  /** Computes a window of recordings in parallel, then hands them over in the cohort's order. */
  private <T> void inOrder(Function<CohortEntry, T> compute, Consumer<T> write) {
    for (int from = 0; from < entries.size(); ) {
      int to = from + 1;
      for (long segments = 0; to < entries.size() && segments < 1000; to++) {
        segments += extractor.segments(entries.subList(to, to + 1));
      }
      extractor.map(entries.subList(from, to), compute).forEach(write);
      from = to;
    }
  }
}
