package org.topofm.study;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.topofm.core.BadInputException;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.train.FineTuner;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Weights;
import org.topofm.result.report.LearningCurve;
import org.topofm.study.config.Config;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.export.ImageSet;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;
import org.topofm.table.finetune.TuningJob;
import org.topofm.table.finetune.TuningSet;

/**
 * Fine-tunes the network of one pipeline, and writes the weights, checkpoint, log and learning
 * curve.
 *
 * @param resume whether to go on from a checkpoint in {@code out}
 */
public record FineTuning(
    Config config,
    Pipeline pipeline,
    Encoders encoders,
    Workspace workspace,
    Path out,
    boolean resume) {
  /** The weights that it started from, and the epoch that was kept. */
  public record Outcome(Weights base, FineTuner.Epoch best) {}

  /** Refuses what cannot be trained, before any data is read. */
  public FineTuning {
    EngineOptions engine = encoders.engine();
    if (!engine.torch()
        && !engine.equals(EngineOptions.DEFAULT)
        && !engine.equals(engine.forTraining())) {
      throw new BadInputException(
          "finetune",
          "training runs on the dl4j engine in float32, or on the torch engine in float32 or"
              + " bfloat16",
          "pass --engine torch, or drop --engine and --precision here; they work on the result");
    }
    if (pipeline.inputs().finetune().size() > 1) {
      throw new BadInputException(
          config.name(),
          "the pipeline "
              + pipeline.name()
              + " lists several ways to fine-tune, and this command trains one",
          "keep one value of each setting; 'topofm run' chooses among them, and its choices.csv"
              + " says which");
    }
  }

  public Outcome onImages(ImageSet images) {
    return run(
        weights ->
            TuningSet.ofImages(
                images, pipeline.inputs().recipe(), weights, config.positive(), workspace));
  }

  /** Trains on the pipeline's maps of a cohort, which is read once the weights have loaded. */
  public Outcome onMaps(Supplier<CheckedCohort> data) {
    if (!pipeline.deep()) {
      throw new BadInputException(
          config.name(),
          "the pipeline " + pipeline.name() + " has no maps to train on",
          "pick a deep one with --pipeline, or use the config finetune-cpu");
    }
    return run(weights -> maps(data.get()));
  }

  private TuningSet maps(CheckedCohort data) {
    StudyCohort cohort =
        StudyCohort.enrol(data, null, List.of(pipeline), config.positive(), encoders, workspace);
    TableBuilder tables = new TableBuilder(cohort, encoders, workspace);
    tables.filler(List.of(pipeline)).features();
    BoundPipeline bound = tables.bind(pipeline);
    List<RecordingFeatures> all = tables.filled(bound);
    List<Fit> norms =
        encoders.fits(pipeline).stream().filter(fit -> fit.part() == Fit.Part.NORMS).toList();
    return TuningSet.ofRecordings(bound, all, tables.design(all), norms, workspace);
  }

  private Outcome run(Function<Weights, TuningSet> pictures) {
    Weights weights = encoders.tunable(pipeline);
    TuningOptions options =
        pipeline.inputs().finetune().stream().findFirst().orElse(TuningOptions.DEFAULT);
    TuningSet set = pictures.apply(weights);
    List<FineTuner.Epoch> history =
        new TuningJob(set)
            .run(
                weights,
                encoders.engine().forTraining(),
                options,
                config.seed(),
                out,
                resume,
                workspace);
    LearningCurve.write(
        out.resolve("learning-curve.png"), history, set.labelled().classes().size(), workspace);
    return new Outcome(weights, FineTuner.best(history));
  }
}
