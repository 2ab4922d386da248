package org.topofm.table.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Npy;
import org.topofm.core.io.NumberType;
import org.topofm.core.math.Floats;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.map.topomap.Scaling;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.DeadChannels;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.Planes;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/**
 * Gives a row for each trial of an array, under a recipe that was fitted once. No row depends on
 * another, and a trial that has no values gives NaN.
 *
 * @param encoder there if the output is embeddings
 */
public record Transformer(Exporter export, Output output, Optional<Encoder> encoder) {
  /** What a row holds. */
  public enum Output implements Keyed {
    FEATURES,
    MAPS,
    EMBEDDINGS;

    public boolean drawn() {
      return this != FEATURES;
    }
  }

  /** Settles the channels and fits any norms. */
  public static Transformer fit(
      ExportProvenance asked,
      Output output,
      Cohort trials,
      Supplier<Encoders> encoders,
      Workspace workspace) {
    Recipe given = asked.origin().recipe();
    if (output.drawn() && given.maps().scaling() == Scaling.RECORDING) {
      throw new BadInputException(
          "--scaling recording",
          "a trial's map would depend on the trials beside it",
          "pass --scaling z");
    }
    // Tuned weights may bring steps that cut, drop or mix trials.
    SignalOptions.Builder alone = given.signal().toBuilder().segment("", "whole").align("", "none");
    alone.overlap = 0;
    alone.reject = 0;
    alone.cleaning = Cleaning.NONE;
    Exporter export =
        Exporter.of(
            asked.with(asked.origin().with(given.with(alone.build()))),
            output.drawn(),
            CheckedCohort.of(trials, workspace),
            workspace);
    export = (output == Output.EMBEDDINGS ? export.by(encoders.get()) : export).checked().fitted();
    for (Fit fit : export.provenance().origin().only(Fit.Part.WEIGHTS)) {
      workspace.warn(
          "The weights were fine-tuned on "
              + Text.some(fit.seen().subjects())
              + ". An array does not say whose it is, so keep those people out of every test fold"
              + " yourself.");
    }
    return of(export, output, encoders);
  }

  /** The one that was {@link #saved}, for other trials. */
  public static Transformer stored(
      Path file, Output output, Cohort trials, Supplier<Encoders> encoders, Workspace workspace) {
    ExportProvenance fitted =
        ExportProvenance.read(file)
            .orElseThrow(() -> new BadInputException(file, "it holds no recipe", "fit again"));
    Recipe recipe = fitted.origin().recipe();
    if (output == Output.EMBEDDINGS
        && !encoders.get().named(recipe.network()).sha256().equals(recipe.network().sha256())) {
      throw new BadInputException(
          "--weights",
          "they are not " + recipe.network().name() + " as it was at the fit",
          "give those, or fit again");
    }
    Extractor extractor =
        Extractor.of(workspace, recipe, fitted.origin().sets(), output.drawn(), trials.source());
    trials.entries().forEach(extractor::check);
    CheckedCohort data =
        new CheckedCohort(trials, recipe.channels(), DeadChannels.NONE, false, false);
    return of(
        new Exporter(workspace, extractor, data, trials.entries(), fitted).checked(),
        output,
        encoders);
  }

  private static Transformer of(Exporter export, Output output, Supplier<Encoders> encoders) {
    return new Transformer(
        export,
        output,
        output == Output.EMBEDDINGS
            ? Optional.of(encoders.get().of(export.extractor().recipe()))
            : Optional.empty());
  }

  /** Writes its provenance, with the names and the shape of a row. */
  public Transformer saved(Path file) {
    AtomicFile.writeUnflushed(
        file,
        out ->
            out.write(
                export
                    .provenance()
                    .text(Map.of("names", names(), "shape", shape()))
                    .getBytes(UTF_8)));
    return this;
  }

  /** Writes the rows as an NPY matrix. */
  public void write(Path file) {
    RecordingFeatures extracted;
    try (Progress progress =
        export
            .workspace()
            .start("features", export.extractor().segments(export.entries()), "trials")) {
      extracted = export.extractor().extract(export.entries().get(0), progress);
    }
    IntFunction<byte[]> rows = rows(extracted);
    double[] missing =
        DoubleStream.generate(() -> Double.NaN)
            .limit(Arrays.stream(shape()).reduce(1, (a, b) -> a * b))
            .toArray();
    int count = extracted.segments().size();
    AtomicFile.writeUnflushed(
        file,
        out -> {
          out.write(
              Npy.header(output.drawn() ? NumberType.F4 : NumberType.F8, count, missing.length));
          for (int trial = 0; trial < count; trial++) {
            int kept = Arrays.binarySearch(extracted.kept(), trial);
            out.write(
                kept >= 0
                    ? rows.apply(kept)
                    : output.drawn() ? Npy.bytes(Floats.narrow(missing)) : Npy.bytes(missing));
          }
        });
  }

  /** The kept trials' rows, by their number among those. */
  private IntFunction<byte[]> rows(RecordingFeatures extracted) {
    Extractor extractor = export.extractor();
    if (output == Output.MAPS) {
      IntFunction<float[]> planes = new Planes(extractor).of(extracted);
      return kept -> Npy.bytes(planes.apply(extracted.kept()[kept]));
    }
    if (output == Output.FEATURES) {
      double[][] values = extracted.keptRows();
      return kept -> Npy.bytes(values[kept]);
    }
    try (Progress progress =
        export
            .workspace()
            .start(
                "embedding",
                (long) extracted.segments().size() * extractor.contents().size(),
                "maps")) {
      float[][] values =
          extractor.embed(extracted, extractor.contents(), encoder.orElseThrow(), progress);
      return kept -> Npy.bytes(values[kept]);
    }
  }

  private List<String> names() {
    return output == Output.MAPS
        ? new Planes(export.extractor()).names()
        : encoder.map(export::columns).orElseGet(export::featureColumns);
  }

  private int[] shape() {
    return output == Output.MAPS
        ? new Planes(export.extractor()).shape()
        : new int[] {names().size()};
  }
}
