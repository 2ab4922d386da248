package org.topofm.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.config.Config;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.dataset.StudyCohort;
import org.topofm.dataset.TableBuilder;
import org.topofm.extract.BoundPipeline;
import org.topofm.extract.Encoders;
import org.topofm.extract.ImageSet;
import org.topofm.extract.RecordingFeatures;
import org.topofm.extract.Workspace;
import org.topofm.finetune.TuningJob;
import org.topofm.network.train.FineTuner;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Weights;
import org.topofm.pipeline.Pipeline;
import org.topofm.report.Report;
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
    if (!study.network.asked().allowsNd4j()) {
      throw new BadInputException(
          "finetune",
          "training runs on the dl4j engine in float32",
          "drop --engine and --precision here; they work on the result");
    }
    List<TuningOptions> candidates = pipeline.inputs().finetune();
    if (candidates.size() > 1) {
      throw new BadInputException(
          config.name(),
          "the pipeline "
              + pipeline.name()
              + " lists several ways to fine-tune, and this command trains one",
          "keep one value of each setting; 'topofm run' chooses among them, and its choices.csv"
              + " says which");
    }
    Workspace workspace = study.workspace();
    Optional<ImageSet> images = ImageSet.find(study.source, study.data.options());
    try (Encoders encoders = study.encoders(workspace)) {
      Weights weights = encoders.tunable(pipeline);
      TuningJob job =
          images.isPresent()
              ? TuningJob.ofImages(images.get(), weights, config.positive())
              : onMaps(config, pipeline, encoders, workspace);
      TuningOptions options = candidates.isEmpty() ? TuningOptions.DEFAULT : candidates.get(0);
      List<FineTuner.Epoch> history =
          job.run(weights, options, config.seed(), out, resume, workspace);
      Report.writeLearningCurve(out.resolve("learning-curve.png"), history, workspace);
      FineTuner.Epoch best = FineTuner.best(history);
      study.common.print(
          "Kept epoch %d from the weights %s: validation loss %.4f, and %.1f%% of the"
              + " validation subjects' pictures right. Those subjects chose the epoch, so"
              + " that is optimistic.%nUse it with --weights %s%s",
          best.epoch(),
          weights.name(),
          best.validationLoss(),
          100 * best.validationAccuracy(),
          out.resolve(TuningJob.WEIGHTS),
          weights.net().standard()
              ? ""
              : Text.format(", at stage %d and on maps drawn as here", weights.net().stage()));
    }
  }

  private TuningJob onMaps(
      Config config, Pipeline pipeline, Encoders encoders, Workspace workspace) {
    if (!pipeline.deep()) {
      throw new BadInputException(
          config.name(),
          "the pipeline " + pipeline.name() + " has no maps to train on",
          "pick a deep one with --pipeline, or use the config finetune-cpu");
    }
    StudyCohort cohort =
        StudyCohort.enrol(
            study.load(workspace), null, List.of(pipeline), config.positive(), encoders, workspace);
    TableBuilder tables = new TableBuilder(cohort, encoders, workspace);
    tables.filler(List.of(pipeline)).features();
    BoundPipeline bound = tables.bind(pipeline);
    List<RecordingFeatures> all = tables.filled(bound);
    return TuningJob.ofRecordings(bound, all, tables.design(all), cohort.data().cohort());
  }
}
