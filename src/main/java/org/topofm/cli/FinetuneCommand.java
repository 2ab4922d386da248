package org.topofm.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.network.engine.BackendRequest;
import org.topofm.study.FineTuning;
import org.topofm.study.config.Config;
import org.topofm.table.export.ImageSet;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;
import org.topofm.table.finetune.TuningJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "finetune",
    description = "Fine-tune the network on maps or images. The result works as --weights.",
    footer = {"%nExample:", "  topofm finetune finetune-cpu --data recordings/ --out tuned/"})
final class FinetuneCommand implements Runnable, NetworkCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the weights, checkpoint, log and learning curve.")
  private Path out;

  @Option(
      names = "--pipeline",
      paramLabel = "NAME",
      description = "The pipeline whose maps and settings are used (default: the config's first).")
  private @Nullable String name;

  @Option(names = "--resume", description = "Go on from the checkpoint in --out, if there is one.")
  private boolean resume;

  @Mixin private final StudyFlags study = new StudyFlags();

  @Override
  public BackendRequest request() {
    return study.network.request(BackendRequest.Work.TRAINS);
  }

  @Override
  public void run() {
    Workspace workspace = study.workspace();
    Optional<ImageSet> images =
        ImageSet.find(study.source, study.data.request().options(), workspace);
    Config config = study.config(images.flatMap(ImageSet::origin));
    try (Encoders encoders = study.network.encoders(request(), workspace)) {
      FineTuning tuning =
          new FineTuning(config, config.pipeline(name), encoders, workspace, out, resume);
      FineTuning.Outcome outcome =
          images.map(tuning::onImages).orElseGet(() -> tuning.onMaps(() -> study.load(workspace)));
      study.common.print(
          "Kept epoch %d from the weights %s: validation loss %.4f, and %.1f%% of the validation"
              + " subjects' pictures right. Those subjects chose the epoch, so that is"
              + " optimistic.%nUse it on other subjects with --weights %s, which brings its maps"
              + " and its stage.",
          outcome.best().epoch(),
          outcome.base().name(),
          outcome.best().validationLoss(),
          100 * outcome.best().validationAccuracy(),
          out.resolve(TuningJob.WEIGHTS));
    }
  }
}
