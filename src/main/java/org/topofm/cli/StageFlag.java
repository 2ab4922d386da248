package org.topofm.cli;

import org.jspecify.annotations.Nullable;
import org.topofm.study.config.RecipeRequest;
import org.topofm.study.config.StudyRequest;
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

  RecipeRequest addedTo(RecipeRequest request) {
    return request.with("stage", stage).with("pooling", pooling);
  }

  StudyRequest study(String config, @Nullable Long seed, @Nullable String positive) {
    return new StudyRequest(config, seed, positive, addedTo(RecipeRequest.NONE));
  }
}
