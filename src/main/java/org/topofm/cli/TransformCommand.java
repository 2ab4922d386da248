package org.topofm.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Keyed;
import org.topofm.core.Listener;
import org.topofm.core.cache.MemoryStore;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.table.export.Transformer;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The work of the Python package's transformers. DATA is an NPY of trials x channels x samples. */
@Command(name = "transform")
final class TransformCommand implements Runnable {
  @Option(names = "--to", required = true)
  private String kind;

  /** It is written if it is not there, and else applied. */
  @Option(names = "--fitted", required = true)
  private Path fitted;

  @Option(names = "--out")
  private @Nullable Path out;

  @Mixin private final ExportFlags export = new ExportFlags();
  @Mixin private final MapFlags maps = new MapFlags();
  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final StageFlag stage = new StageFlag();
  @Mixin private final CommonFlags common = new CommonFlags();

  private final Networks networks;

  /** Keeps the last network loaded from one command to the next. */
  static final class Networks {
    private List<@Nullable Object> identity = List.of();
    private @Nullable Encoders loaded;

    Encoders of(NetworkFlags flags, Listener listener) {
      if (loaded != null && !identity.equals(flags.identity())) {
        loaded.close();
        loaded = null;
      }
      if (loaded == null) {
        EngineOptions engine =
            NetworkFlags.start(flags.request(BackendRequest.Work.EMBEDS), listener);
        Backbone weights = flags.weights(listener);
        loaded = new Encoders(() -> weights, engine);
        identity = flags.identity();
      }
      return loaded;
    }
  }

  TransformCommand(Networks networks) {
    this.networks = networks;
  }

  @Override
  public void run() {
    Transformer.Output output = Keyed.parse("--to", "output", kind, Transformer.Output.class);
    Workspace workspace = common.workspace(new MemoryStore());
    Supplier<Encoders> encoders = () -> networks.of(network, workspace);
    Cohort trials = CohortReader.ofTrials(export.source(), export.reading().options().read());
    Transformer transformer =
        Files.exists(fitted)
            ? Transformer.stored(fitted, output, trials, encoders, workspace)
            : Transformer.fit(
                    export.asked(
                        stage.addedTo(maps.addedTo(export.recipe())),
                        maps.norms(),
                        output == Transformer.Output.EMBEDDINGS
                            ? network.supplied()
                            : Optional.empty(),
                        output.drawn()),
                    output,
                    trials,
                    encoders,
                    workspace)
                .saved(fitted);
    if (out != null) {
      transformer.write(out);
    }
  }
}
