package org.topofm.cli;

import org.jspecify.annotations.Nullable;
import org.topofm.config.Config;
import org.topofm.pipeline.Inputs;
import picocli.CommandLine.Option;

/** Where ResNet-18 is read. */
final class StageFlag {
  @Option(
      names = "--stage",
      paramLabel = "1..4",
      description =
          "The stage of ResNet-18 whose mean over the picture is the embedding (default: the"
              + " config's, else 4).")
  private @Nullable Integer stage;

  /** The network with the flag applied, if it was given. */
  Inputs.Network adjusted(Inputs.Network network) {
    return stage == null ? network : network.at(stage);
  }

  Config adjusted(Config config) {
    return config.mapped(each -> each.with(each.inputs().with(adjusted(each.inputs().network()))));
  }
}
