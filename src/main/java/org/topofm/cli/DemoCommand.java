package org.topofm.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.cache.MemoryStore;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.WeightStore;
import org.topofm.network.weights.Weights;
import org.topofm.study.Study;
import org.topofm.study.config.ReadRequest;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Run the main study on a small synthetic cohort with a planted frontal effect.",
    footer = {"%nExample:", "  topofm demo --out demo-out/"})
final class DemoCommand implements Runnable, NetworkCommand {
  private static final SyntheticCohort COHORT = new SyntheticCohort(20, 30, 1.2, 0, 5);

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder to write (default: demo-out).")
  private Path out = Path.of("demo-out");

  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final StageFlag stage = new StageFlag();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public BackendRequest request() {
    return network.request(BackendRequest.Work.EMBEDS_A_FEW);
  }

  @Override
  public void run() {
    Workspace workspace = common.workspace(new MemoryStore());
    EngineOptions engine = NetworkFlags.start(request(), workspace);
    Backbone weights = weights(workspace);
    String banner =
        (weights.name().equals(Weights.UNTRAINED)
                ? "This demo uses the UNTRAINED network, with seeded random weights; 'topofm models"
                    + " fetch' gets pretrained ones. "
                : "")
            + "The cohort is synthetic, with a theta rhythm planted at "
            + String.join(", ", SyntheticCohort.REGION)
            + ".";
    common.out().println(banner);
    try (Encoders encoders = new Encoders(() -> weights, engine)) {
      RunCommand.print(
          common.out(),
          Study.run(
              stage.study("demo", null, null).load(ReadRequest.NONE, network.supplied()),
              CheckedCohort.of(COHORT.cohort(), workspace),
              null,
              encoders,
              workspace,
              out,
              banner),
          out);
    }
    Path recordings = out.resolve("recordings");
    COHORT.write(recordings);
    common.out().println("The cohort, to try other commands on: " + recordings);
  }

  /**
   * Weights that the user named must load. Otherwise it takes any that are here, then the default,
   * then none.
   */
  private Backbone weights(Listener listener) {
    WeightStore store = WeightStore.standard(listener);
    try {
      return network.weights(
          listener,
          store.catalogue().models().stream()
              .filter(model -> Files.exists(store.path(model)))
              .map(Catalogue.Model::name)
              .findFirst()
              .orElse(null));
    } catch (BadInputException e) {
      if (network.named()) {
        throw e;
      }
      listener.warn("Falling back to the untrained network. " + e.getMessage());
      return Weights.untrained();
    }
  }
}
