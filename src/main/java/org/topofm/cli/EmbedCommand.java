package org.topofm.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.topofm.core.cache.Store;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.weights.Weights;
import org.topofm.study.config.RecipeRequest;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.export.ImageExporter;
import org.topofm.table.export.ImageSet;
import org.topofm.table.export.MatrixFile;
import org.topofm.table.export.Per;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "embed",
    description = "Write each map's embedding: by default the 512 pool5 values of ResNet-18.",
    footer = {
      "%nExamples:",
      "  topofm embed recordings/ --set time --out embeddings.npy",
      "  topofm embed recordings/ --config compact-maps --out embeddings.npy",
      "  topofm embed pictures/ --out embeddings.csv"
    })
final class EmbedCommand implements Runnable, NetworkCommand {

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "A .npy, .csv, .mat, or .tsv for the TensorBoard projector.")
  private Path out;

  @Mixin private final PerFlag per = new PerFlag();

  @Mixin private final ExportFlags export = new ExportFlags();
  @Mixin private final MapFlags maps = new MapFlags();
  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final StageFlag stage = new StageFlag();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public BackendRequest request() {
    export.recall();
    return network.request(BackendRequest.Work.EMBEDS).inShard(export.shard()[0]);
  }

  @Override
  public void run() {
    Per unit = per.of(export);
    MatrixFile.checkName(out);
    Workspace workspace = common.workspace(Store.NONE);
    RecipeRequest settings = stage.addedTo(maps.addedTo(export.recipe()));
    try (Encoders encoders = network.encoders(request(), workspace)) {
      Optional<ImageSet> images =
          ImageSet.find(export.source(), export.reading().options(), workspace);
      ExportProvenance given =
          export.asked(
              settings,
              maps.norms(),
              network.supplied().or(() -> images.flatMap(ImageSet::origin)),
              true);
      Recipe recipe = given.origin().recipe();
      ExportProvenance asked =
          given.with(
              ExportProvenance.WEIGHTS,
              recipe.network().untrained() ? Weights.UNTRAINED : network.inFull());
      long rows =
          images.isPresent()
              ? ImageExporter.embeddings(
                  workspace,
                  images.get().shard(export.shard()[0], export.shard()[1]),
                  asked,
                  encoders,
                  out,
                  unit)
              : export
                  .exporter(asked, true, out, exporter -> exporter.by(encoders), workspace)
                  .embeddings(encoders.of(recipe), out, unit);
      Network used = encoders.named(recipe.network());
      export
          .recall()
          .map(earlier -> earlier.origin().recipe().network())
          .filter(then -> !then.sha256().isEmpty() && !then.sha256().equals(used.sha256()))
          .ifPresent(
              then ->
                  workspace.warn(
                      "The provenance's export was made with other weights: "
                          + then.name()
                          + ", SHA-256 "
                          + then.sha256()
                          + "."));
      common.print(
          "Wrote %d rows to %s (weights: %s, %s)", rows, out, used.name(), used.precision());
    }
  }
}
