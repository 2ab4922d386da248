package org.topofm.cli;

import org.jspecify.annotations.Nullable;
import org.topofm.model.pipeline.Inputs;
import org.topofm.study.config.Config;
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

  @Option(
      names = "--pooling",
      paramLabel = "1|2|4",
      description =
          "Average the output over this many parts a side, which keeps where a pattern lies"
              + " (default: the config's, else 1).")
  private @Nullable String pooling;

  /** The network with the flags applied that were given. */
  Inputs.Network adjusted(Inputs.Network network) {
    Inputs.Network cut = stage == null ? network : network.at(stage);
    return pooling == null ? cut : cut.pooled("--pooling", pooling);
  }

  Config adjusted(Config config) {
    return config.mapped(each -> each.with(each.inputs().with(adjusted(each.inputs().network()))));
  }
}
