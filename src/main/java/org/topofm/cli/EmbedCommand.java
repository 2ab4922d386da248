package org.topofm.cli;

import java.nio.file.Path;
import java.util.function.ToLongFunction;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.cache.Store;
import org.topofm.map.topomap.MapOptions;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.network.engine.BackendRequest;
import org.topofm.study.config.RecipeRequest;
import org.topofm.table.export.EmbeddingFile;
import org.topofm.table.export.Exporter;
import org.topofm.table.export.ImageExporter;
import org.topofm.table.export.Per;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.ImageSet;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "embed",
    description = "Write each map's embedding: by default the 512 pool5 values of ResNet-18.",
    footer = {
      "%nExamples:",
      "  topofm embed recordings/ --set time --out embeddings.npy",
      "  topofm embed pictures/ --out embeddings.csv"
    })
final class EmbedCommand implements Runnable, NetworkCommand {
  @Parameters(
      paramLabel = "DATA|IMAGES",
      description = "A recording, a folder, a manifest, or images.")
  private Path data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "A .npy, .csv, .mat, or .tsv for the TensorBoard projector.")
  private Path out;

  @Option(
      names = "--per",
      paramLabel = "segment|trial|subject",
      description = "A row a segment (default), or the mean of each trial or subject.")
  private String per = "segment";

  @Mixin private final ExportFlags export = new ExportFlags();
  @Mixin private final MapFlags maps = new MapFlags();
  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final StageFlag stage = new StageFlag();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public BackendRequest request() {
    return network.request(BackendRequest.Work.EMBEDS).inShard(export.shard()[0]);
  }

  @Override
  public void run() {
    Per unit = Keyed.parse("--per", "unit", per, Per.class);
    if (unit == Per.SUBJECT && export.shard()[1] > 1) {
      throw new BadInputException(
          "--per subject",
          "a shard may hold only part of a subject",
          "fill one --cache with the shards, then run --per subject without --shard");
    }
    EmbeddingFile.checkName(out);
    Workspace workspace = common.workspace(Store.NONE);
    MapOptions options = maps.options();
    Network cut = stage.addedTo(RecipeRequest.NONE).applied(Recipe.DEFAULT).network();
    Encoders encoders = network.encoders(request(), workspace);
    ImageSet images =
        ImageSet.find(data, export.data.request().options())
            .map(all -> all.shard(export.shard()[0], export.shard()[1]))
            .orElse(null);
    ToLongFunction<Encoder> job;
    if (images != null) {

      job =
          encoder ->
              ImageExporter.embeddings(
                  workspace,
                  images,
                  encoder,
                  encoders.backbone(cut).scaling().shorterSide(),
                  out,
                  unit);
    } else {
      Exporter exporter = export.exporter(data, workspace, options, out);
      job = encoder -> exporter.embeddings(encoder, out, unit);
    }
    try (encoders) {
      encoders.check(cut, options.style().size(), workspace);
      Encoder encoder = encoders.of(cut, options.style().size());
      String precision = encoders.engine().precision().key();
      common.print(
          "Wrote %d rows to %s (weights: %s, %s)",
          job.applyAsLong(encoder), out, encoder.name(), precision);
    }
  }
}
