package org.topofm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.model.pipeline.Origin;
import org.topofm.study.config.ExportRequest;
import org.topofm.study.config.ReadRequest;
import org.topofm.study.config.RecipeRequest;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.export.Exporter;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What {@code features}, {@code maps} and {@code embed} compute. */
final class ExportFlags {
  /**
   * The flags that a provenance keeps besides the recipe and the reading flags, where a command has
   * them.
   */
  private static final List<String> KEPT =
      List.of(
          "per",
          "style",
          "shard",
          "engine",
          "precision",
          ExportProvenance.WEIGHTS,
          "layer",
          "input-scaling");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Parameters(
      paramLabel = "DATA",
      arity = "0..1",
      description =
          "A recording, a folder or a manifest; for embed also images. A provenance names its own.")
  private @Nullable Path source;

  @Mixin private final DataFlags data = new DataFlags();

  @Option(
      names = "--config",
      paramLabel = "CONFIG|FILE.json",
      description =
          "Take the settings from a config, or from the provenance of an earlier export. Flags"
              + " replace them.")
  private @Nullable String config;

  @Option(
      names = "--pipeline",
      paramLabel = "NAME",
      description = "The config's pipeline (default: its first, or for maps its first deep one).")
  private @Nullable String pipeline;

  @Option(
      names = "--set",
      paramLabel = "NAMES",
      description =
          "Sets or single features (default: time,nonlinear). Sets: time, nonlinear, gabor,"
              + " morphological, wavelet, emd, slbp, bands, log-power, waveform, covariance,"
              + " lagged-covariance, spatial-covariance.")
  private @Nullable String sets;

  @Option(
      names = "--segment",
      paramLabel = "SECONDS",
      description = "Segment length, or whole (default: 5, or a trial's --window).")
  private @Nullable String segment;

  @Option(
      names = "--overlap",
      paramLabel = "SHARE",
      description = "The share of a segment that the next repeats (default: 0).")
  private @Nullable String overlap;

  @Option(
      names = "--band",
      paramLabel = "LOW-HIGH",
      description = "Band-pass in Hz, or none (default: 0.5-50).")
  private @Nullable String band;

  @Option(names = "--notch", paramLabel = "HZ", description = "Remove this frequency.")
  private @Nullable String notch;

  @Option(names = "--low-pass", paramLabel = "HZ", description = "Add a steep low-pass.")
  private @Nullable String lowPass;

  @Option(names = "--average-reference", description = "Subtract the mean of the channels.")
  private @Nullable Boolean average;

  @Option(
      names = "--reject",
      paramLabel = "AMPLITUDE|auto",
      description =
          "Leave out segments above this peak-to-peak amplitude, or those that stand out in their"
              + " recording.")
  private @Nullable String reject;

  @Option(
      names = "--align",
      paramLabel = "subject|none",
      description = "Whiten each subject's signal by its own mean covariance (default: none).")
  private @Nullable String align;

  @Option(
      names = "--setting",
      paramLabel = "KEY=VALUE",
      description = "A feature setting, as under a config's features, such as gabor-filters=5.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Do share I of N of the recordings, counted from 1.")
  private String shard = "1/1";

  private Optional<ExportProvenance> earlier = Optional.empty();

  /**
   * The provenance that {@code --config} names, if it does. The first call fills in from it the
   * flags that were not typed.
   */
  Optional<ExportProvenance> recall() {
    if (earlier.isPresent()) {
      return earlier;
    }
    earlier = ExportRequest.provenance(config);
    earlier.ifPresent(
        provenance -> {
          // Another network has layers of its own, and other data is not what was divided.
          List<String> kept =
              new ArrayList<>(
                  typed(ExportProvenance.WEIGHTS)
                      ? KEPT.subList(0, KEPT.indexOf(ExportProvenance.WEIGHTS))
                      : KEPT);
          kept.removeIf(
              flag -> typed(flag) || (flag.equals("shard") && !provenance.isOf(source())));
          kept.forEach(
              flag ->
                  option(flag)
                      .ifPresent(option -> provenance.flag(flag).forEach(option::setValue)));
        });
    return earlier;
  }

  private boolean typed(String flag) {
    return option(flag).filter(option -> !option.originalStringValues().isEmpty()).isPresent();
  }

  private Optional<OptionSpec> option(String flag) {
    return Optional.ofNullable(command.findOption("--" + flag));
  }

  Path source() {
    return Optional.ofNullable(source)
        .or(
            () ->
                recall()
                    .flatMap(
                        provenance -> provenance.flag(ExportProvenance.DATA).stream().findFirst())
                    .map(Path::of))
        .orElseThrow(
            () ->
                new BadInputException(
                    command.name(),
                    "no DATA is named",
                    "give a recording, a folder or a manifest"));
  }

  ReadRequest reading() {
    return recall()
        .map(provenance -> data.request().or(provenance, source()))
        .orElseGet(data::request);
  }

  /** The settings of the signal and the features. */
  RecipeRequest recipe() {
    RecipeRequest request =
        RecipeRequest.NONE
            .with("signal.segment", segment)
            .with("signal.overlap", overlap)
            .with("signal.band", band)
            .with("signal.notch", notch)
            .with("signal.low-pass", lowPass)
            .with("signal.average-reference", average)
            .with("signal.reject", reject)
            .with("signal.align", align);
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      request =
          request.with("--setting", List.of("features", setting.getKey()), setting.getValue());
    }
    return request;
  }

  /** What is asked for, with these settings and norms. See {@link ExportRequest#origin}. */
  ExportProvenance asked(
      RecipeRequest recipe, @Nullable Path norms, Optional<Origin> supplied, boolean drawn) {
    List<String> names = sets == null ? List.of() : Text.split(sets, ",");
    if (sets != null && names.isEmpty()) {
      throw new BadInputException("--set", "no set is named", "name one, such as time");
    }
    ReadRequest reading = reading();
    Map<String, List<String>> flags = reading.stored(source());
    KEPT.forEach(
        flag ->
            option(flag)
                .map(option -> option.<String>getValue())
                .filter(value -> !value.isEmpty())
                .ifPresent(value -> flags.put(flag, List.of(value))));
    return new ExportProvenance(
        new ExportRequest(config, pipeline, names, recipe, norms).origin(supplied, drawn, reading),
        flags);
  }

  /**
   * Reads and checks the cohort.
   *
   * @param file the output, if it is one file
   * @param embedding adds the network, if there is one
   */
  Exporter exporter(
      ExportProvenance asked,
      boolean drawn,
      @Nullable Path file,
      UnaryOperator<Exporter> embedding,
      Workspace workspace) {
    int[] share = shard();
    CheckedCohort loaded =
        reading().load(source(), asked.origin().recipe().signal().cleaning().repair(), workspace);
    Exporter exporter = Exporter.of(asked, drawn, loaded, workspace);
    if (file != null) {
      AtomicFile.checkWritable(file, reading().inputs(loaded.cohort()));
    }
    // Norms come from the whole cohort, so that every shard has the same.
    return embedding.apply(exporter).fitted().shard(share[0], share[1]).checked();
  }

  /** The share's number and the count of shares. */
  int[] shard() {
    recall();
    int[] parts =
        shard.matches("\\d{1,9}/\\d{1,9}")
            ? Text.split(shard, "/").stream().mapToInt(Integer::parseInt).toArray()
            : new int[2];
    if (parts[0] < 1 || parts[0] > parts[1]) {
      throw new BadInputException(
          "--shard", "'" + shard + "' is not a share", "write I/N with I from 1 to N, such as 2/8");
    }
    return parts;
  }
}
