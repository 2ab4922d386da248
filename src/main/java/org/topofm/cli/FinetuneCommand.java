package org.topofm.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.config.Config;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.extract.Encoders;
import org.topofm.extract.ImageSet;
import org.topofm.extract.Workspace;
import org.topofm.finetune.TuningJob;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.train.FineTuner;
import org.topofm.network.train.TuningOptions;
import org.topofm.pipeline.Pipeline;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "finetune",
    description = "Fine-tune the network on maps or images. The result works as --weights.",
    footer = {"%nExample:", "  topofm finetune finetune-cpu --data recordings/ --out tuned/"})
final class FinetuneCommand implements Runnable {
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
  public void run() {
    Config config = study.config();
    Pipeline pipeline = config.pipeline(name);
    if (!study.network.engine().equals(EngineOptions.DEFAULT)) {
      throw new BadInputException(
          "finetune",
          "training runs on the dl4j engine in float32",
          "drop --engine and --precision here; they work on the result");
    }
    Workspace workspace = study.workspace();
    Optional<ImageSet> images = ImageSet.find(study.source, study.data.options());
    try (Encoders networks = study.networks(workspace)) {
      TuningJob job =
          images
              .map(
                  found ->
                      TuningJob.ofImages(found, networks.of(pipeline).weights(), config.positive()))
              .orElseGet(
                  () ->
                      TuningJob.ofRecordings(
                          config, pipeline, study.load(workspace), networks, workspace));
      FineTuner.Epoch best =
          FineTuner.best(
              job.run(
                  networks.of(pipeline).weights(),
                  Objects.requireNonNullElse(pipeline.finetune(), TuningOptions.DEFAULT),
                  config.seed(),
                  out,
                  resume,
                  workspace));
      study
          .common
          .out()
          .println(
              Text.format(
                  "Kept epoch %d from the weights %s: validation loss %.4f, and %.1f%% of the"
                      + " validation subjects' pictures right. Those subjects chose the epoch, so"
                      + " that is optimistic.%nUse it with --weights %s",
                  best.epoch(),
                  networks.of(pipeline).weights().name(),
                  best.validationLoss(),
                  100 * best.validationAccuracy(),
                  out.resolve(TuningJob.WEIGHTS)));
    }
  }
}
