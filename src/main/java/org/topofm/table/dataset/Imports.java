package org.topofm.table.dataset;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Digest;
import org.topofm.core.math.Floats;
import org.topofm.feature.Column;
import org.topofm.feature.profile.Likeness;
import org.topofm.feature.signal.Segmenter;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.Seen;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.NormsFile;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.extract.RecordingFeatures;

/** A study's imported features, matched to its recordings. */
public final class Imports {
  private final Map<String, ImportedFile> files = new TreeMap<>();

  private final Map<String, Optional<Origin>> origins = new HashMap<>();

  private Imports() {}

  /** Reads every file that the pipelines name, and refuses one that does not fit the cohort. */
  static Imports read(List<Pipeline> pipelines, Cohort cohort, Listener listener) {
    Imports imports = new Imports();
    for (Pipeline pipeline : pipelines) {
      for (String name : pipeline.imported()) {
        List<List<ImportedFile.Owner>> owners =
            cohort.entries().stream()
                .map(
                    entry ->
                        ImportedFile.Owner.of(
                            entry, new Segmenter(entry.header(), 1, pipeline.signal()).segments()))
                .toList();
        ImportedFile file =
            imports.files.computeIfAbsent(
                name,
                key ->
                    ImportedFile.read(
                        Path.of(key), owners.stream().flatMap(List::stream).toList()));
        if (file.unit() == ImportedFile.Unit.SUBJECT_IN_CLASS && cohort.level() == Level.TRIAL) {
          throw new BadInputException(
              file.file(),
              "it has a row for each subject and class, so a trial would find its row by its own"
                  + " label",
              "export it with a row for each trial or segment");
        }
        Optional<Origin> origin =
            imports.origins.computeIfAbsent(
                name, key -> ExportProvenance.beside(file.file()).map(ExportProvenance::origin));
        origin.ifPresentOrElse(
            known -> checkSegments(file, known, pipeline, listener),
            () -> checkNorms(file.file(), listener));
        check(file, pipeline, owners, listener);
      }
    }
    imports.files.values().forEach(file -> Remarks.tell(file.notes(), listener));
    return imports;
  }

  private static void check(
      ImportedFile file,
      Pipeline pipeline,
      List<List<ImportedFile.Owner>> owners,
      Listener listener) {
    Set<ImportedFile.Key> unused = new LinkedHashSet<>(file.rows().keySet());
    List<String> bare = new ArrayList<>();
    for (List<ImportedFile.Owner> ofRecording : owners) {
      List<ImportedFile.Key> wanted = ofRecording.stream().map(file::keyOf).toList();
      wanted.forEach(unused::remove);
      if (wanted.stream().noneMatch(file.rows()::containsKey)) {
        bare.add(ofRecording.get(0).id().name());
      }
    }
    if (!bare.isEmpty()) {
      throw new BadInputException(
          file.file(),
          "it has no row for the recordings "
              + Text.some(bare)
              + (unused.isEmpty() ? "" : "; its rows " + some(unused) + " match none"),
          "name the rows as 'topofm features' does, or leave those recordings out of the cohort");
    }
    Set<String> recordings =
        owners.stream().map(each -> file.keyOf(each.get(0)).owner()).collect(Collectors.toSet());
    List<ImportedFile.Key> beyond =
        unused.stream()
            .filter(
                key ->
                    file.unit() != ImportedFile.Unit.SUBJECT_IN_CLASS
                        && recordings.contains(key.owner()))
            .toList();
    if (!beyond.isEmpty()) {
      throw new BadInputException(
          file.file(),
          "its rows "
              + some(beyond)
              + " are of segments that "
              + pipeline.name()
              + " does not have",
          "count segments and trials from 0, and give the config the events, segment length,"
              + " overlap and crop that the file was made with");
    }
    if (!unused.isEmpty()) {
      listener.warn(
          file.file()
              + ": these rows match no recording of the cohort, and are not used: "
              + some(unused)
              + ".");
    }
  }

  /** An export of an earlier release does not say whom its norms were fitted on. */
  private static void checkNorms(Path file, Listener listener) {
    if (Files.exists(file.resolveSibling(Text.stem(file) + "." + NormsFile.NAME))) {
      listener.warn(
          file
              + " was z-scaled by the norms beside it. If they were fitted to this cohort, they saw"
              + " its test subjects; a config's 'scaling: z' fits them in each fold.");
    }
  }

  /** Rows are matched by their segment's number, which means other seconds under other settings. */
  private static void checkSegments(
      ImportedFile file, Origin origin, Pipeline pipeline, Listener listener) {
    Function<SignalOptions, String> cut =
        signal ->
            Text.format(
                "{segment: %s, overlap: %s, crop: %s}",
                signal.segment() == 0 ? "whole" : Text.number(signal.segment()),
                Text.number(signal.overlap()),
                signal.cleaning().crop().typed());
    String made = cut.apply(origin.recipe().signal());
    boolean numbered =
        file.unit() == ImportedFile.Unit.SEGMENT
            || file.unit() == ImportedFile.Unit.SEGMENT_OF_TRIAL;
    if (numbered && !origin.sets().isEmpty() && !made.equals(cut.apply(pipeline.signal()))) {
      listener.warn(
          file.file()
              + " was cut into other segments than those of "
              + pipeline.name()
              + ", so its rows are matched to other seconds. Give the config 'signal: "
              + made
              + "'.");
    }
  }

  /** What was fitted in making a file: by its provenance or, if that is lost, by its rows. */
  List<Fit> fits(String name) {
    Seen seen =
        new Seen(
            requireNonNull(files.get(name)).seen().stream()
                .flatMap(owner -> Stream.of(owner, Text.fileName(owner)))
                .toList(),
            List.of());
    return origin(name)
        .map(Origin::fits)
        .orElse(List.of(new Fit(Fit.Part.WEIGHTS, seen, Map.of(), Likeness.UNKNOWN)));
  }

  private Optional<Origin> origin(String name) {
    return origins.getOrDefault(name, Optional.empty());
  }

  /** What the report must say, since topofm did not see the features being made. */
  List<String> assumptions() {
    List<String> all = new ArrayList<>();
    files.forEach(
        (name, file) -> {
          all.add(
              origin(name).isPresent()
                  ? file.file().getFileName()
                      + " is taken to have been made as the provenance beside it says. Whom its"
                      + " weights and norms were fitted on is checked by that."
                  : "Whatever made "
                      + file.file().getFileName()
                      + " is taken never to have been fitted to these subjects. If it was, the"
                      + " scores of its features are not of unseen people.");
          file.notes().stream().map(Remarks::text).forEach(all::add);
        });
    return all;
  }

  /** Each file's SHA-256, by its path. */
  public Map<String, String> digests() {
    Map<String, String> digests = new TreeMap<>();
    files.forEach((name, file) -> digests.put(name, Digest.of(file.file())));
    return digests;
  }

  public List<Column> columns(String name) {
    ImportedFile file = requireNonNull(files.get(name));
    return file.columns().stream()
        .map(column -> new Column(column, Text.stem(file.file()), List.of()))
        .toList();
  }

  /** A recording's features with those of a file. A segment that has no row there is left out. */
  RecordingFeatures added(String name, RecordingFeatures recording, Listener listener) {
    ImportedFile file = requireNonNull(files.get(name));
    double[][] table =
        ImportedFile.Owner.of(recording.entry(), recording.segments()).stream()
            .map(owner -> Floats.widen(file.rows().getOrDefault(file.keyOf(owner), new float[0])))
            .toArray(double[][]::new);
    List<String> lacking =
        Arrays.stream(recording.kept())
            .filter(s -> table[s].length == 0)
            .mapToObj(String::valueOf)
            .toList();
    Map<String, Integer> leftOut = new TreeMap<>(recording.leftOut());
    if (!lacking.isEmpty()) {
      leftOut.merge("no imported row", lacking.size(), Integer::sum);
      listener.warn(
          Text.format(
              "%s has no row for the segments %s of %s, which are left out. Was it made with"
                  + " another segment length?",
              name, Text.some(lacking), recording.entry().id().name()));
    }
    Map<String, double[][]> byFeature = new LinkedHashMap<>(recording.byFeature());
    byFeature.put(name, table);
    int[] kept = Arrays.stream(recording.kept()).filter(s -> table[s].length > 0).toArray();
    return new RecordingFeatures(
        recording.entry(),
        byFeature,
        recording.segments(),
        kept,
        leftOut,
        recording.blamed(),
        recording.rebuilt());
  }

  private static String some(Collection<ImportedFile.Key> keys) {
    return Text.some(keys.stream().map(key -> Text.brief(key.toString())).toList());
  }
}
