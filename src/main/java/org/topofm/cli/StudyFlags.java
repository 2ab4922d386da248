package org.topofm.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.core.cache.MemoryStore;
import org.topofm.model.pipeline.Origin;
import org.topofm.study.config.Config;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code run}, {@code train} and {@code finetune} share: a config, a cohort and a network. */
final class StudyFlags {
  @Parameters(
      index = "0",
      paramLabel = "CONFIG",
      description = "A YAML file, or a name from 'topofm configs'.")
  private String config;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "DATA",
      description = "A folder or a manifest.")
  Path source;

  @Option(names = "--seed", paramLabel = "N", description = "Replaces the config's seed.")
  private @Nullable Long seed;

  @Option(
      names = "--positive",
      paramLabel = "CLASS",
      description = "The positive class (default: the first that does not sound like a control).")
  private @Nullable String positive;

  @Mixin final DataFlags data = new DataFlags();
  @Mixin final NetworkFlags network = new NetworkFlags();
  @Mixin private final StageFlag stage = new StageFlag();
  @Mixin final CommonFlags common = new CommonFlags();

  private @Nullable Config loaded;

  /** The config, with the flags that replace its settings applied. */
  Config config() {
    if (loaded == null) {
      loaded = config(Optional.empty());
    }
    return loaded;
  }

  /** The same for pictures that may bring their recipe. */
  Config config(Optional<Origin> ofPictures) {
    return stage
        .study(config, seed, positive)
        .load(data.request(), network.supplied().or(() -> ofPictures));
  }

  Workspace workspace() {
    return common.workspace(new MemoryStore());
  }

  CheckedCohort load(Workspace workspace) {
    return load(source, workspace);
  }

  CheckedCohort load(Path cohort, Workspace workspace) {
    return data.request().load(cohort, config().repairs(), workspace);
  }
}
