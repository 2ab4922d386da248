package org.topofm.study.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.map.topomap.MapOptions;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.NormsFile;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.table.export.ExportProvenance;

/**
 * What a user says about what to export. Each part takes the place of the one before.
 *
 * @param config a config, or the provenance of an earlier export; or null
 * @param pipeline that config's; by default its first that has maps, or features
 * @param sets none takes the config's, or else the usual ones
 * @param norms a file of norms, or null
 */
public record ExportRequest(
    @Nullable String config,
    @Nullable String pipeline,
    List<String> sets,
    RecipeRequest recipe,
    @Nullable Path norms) {
  private static final List<String> USUAL = List.of("time", "nonlinear");

  /** The provenance that stands for the config, if one does. */
  public static Optional<ExportProvenance> provenance(@Nullable String config) {
    return Optional.ofNullable(config)
        .map(Path::of)
        .filter(ExportProvenance::isOne)
        .map(
            file ->
                ExportProvenance.read(file)
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                file,
                                "it holds no recipe, as it is a study's or an earlier release wrote"
                                    + " it",
                                "give a config, or the settings as flags")));
  }

  /**
   * How the export is to be made.
   *
   * @param supplied what tuned weights or a folder of maps bring
   * @param drawn whether it is of maps or their embeddings
   */
  public Origin origin(Optional<Origin> supplied, boolean drawn, ReadRequest reading) {
    if (pipeline != null && (config == null || provenance(config).isPresent())) {
      throw new BadInputException(
          "--pipeline",
          "it picks among the pipelines of a config",
          "pass a YAML file or a built-in config as --config");
    }
    Origin base =
        provenance(config)
            .map(earlier -> earlier.origin().reusable())
            .orElseGet(
                () ->
                    config == null
                        ? supplied.orElse(Origin.DEFAULT)
                        : ofPipeline(config, supplied, drawn));
    List<String> names =
        Stream.of(sets, base.sets(), USUAL)
            .filter(some -> !some.isEmpty())
            .findFirst()
            .orElseThrow();
    Recipe asked = reading.adjusted(recipe.applied(base.recipe())).normedOnlyFor(names);
    Origin origin =
        new Origin(base.recipe(), names, base.fits())
            .with(drawn ? asked : asked.with(MapOptions.DEFAULT).with(Network.DEFAULT));
    return norms == null || !drawn ? origin : origin.scaledAs(NormsFile.read(norms));
  }

  private Origin ofPipeline(String name, Optional<Origin> supplied, boolean drawn) {
    Config study =
        new StudyRequest(name, null, null, RecipeRequest.NONE).load(ReadRequest.NONE, supplied);
    Pipeline chosen =
        pipeline != null
            ? study.pipeline(pipeline)
            : study.pipelines().stream()
                .filter(each -> each.deep() || !drawn)
                .findFirst()
                .orElse(study.pipeline(null));
    List<String> names =
        chosen.inputs().blocks().stream()
            .filter(block -> (drawn && chosen.deep()) ? block.deep() : block.computed())
            .flatMap(block -> block.features().stream())
            .distinct()
            .toList();
    if (names.isEmpty()) {
      throw new BadInputException(
          name,
          "the pipeline " + chosen.name() + " computes no features",
          "pick another with --pipeline");
    }
    Origin origin = supplied.orElse(Origin.DEFAULT).with(chosen.inputs().recipe());
    return new Origin(origin.recipe(), names, origin.fits());
  }
}
