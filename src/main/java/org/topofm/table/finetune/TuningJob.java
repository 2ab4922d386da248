package org.topofm.table.finetune;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Csv;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
import org.topofm.model.pipeline.Origin;
import org.topofm.network.ResNet;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.train.Checkpoint;
import org.topofm.network.train.FineTuner;
import org.topofm.network.train.FrozenStages;
import org.topofm.network.train.Lesson;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Tuned;
import org.topofm.network.weights.WeightFiles;
import org.topofm.network.weights.Weights;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.extract.Workspace;

/**
 * The {@code finetune} command: trains on a set of pictures, and keeps a checkpoint and a log as it
 * goes.
 */
public record TuningJob(TuningSet set) {
  public static final String WEIGHTS = "weights.safetensors";

  /** Trains, writes the folder, and returns each epoch's figures. */
  public List<FineTuner.Epoch> run(
      Weights weights,
      EngineOptions engine,
      TuningOptions options,
      long seed,
      Path out,
      boolean resume,
      Workspace workspace) {
    Path checkpoint = out.resolve("checkpoint.zip");
    PictureLabels labelled = set.labelled();
    int[] labels = labelled.labels();
    List<?> settings =
        List.of(
            weights.sha256(),
            weights.scaling(),
            options.digestFields(),
            seed,
            labels,
            labelled.groups());
    ResNet net = weights.net();
    String cut = net.standard() ? "" : net.layer() + " of " + net.side();
    String rounding = engine.bfloat16() ? " in bfloat16" : "";
    String aside =
        labelled.setAside().isEmpty() ? "" : " validating " + new TreeSet<>(labelled.setAside());
    String run =
        new Digest()
            .add(set.fingerprint())
            .add(Json.compact(settings) + cut + rounding + aside)
            .hex();
    if (Files.exists(checkpoint) && !resume) {
      throw new BadInputException(
          checkpoint,
          "an earlier run's checkpoint is here",
          "pass --resume to go on with it, or choose another --out");
    }
    FineTuner.State resumed =
        Files.exists(checkpoint) ? Checkpoint.read(checkpoint, run, engine, workspace) : null;
    int[] all = IntStream.range(0, labels.length).toArray();
    Lesson lesson = labelled.lesson(all, options, seed);
    AtomicFile.folder(out);
    List<FineTuner.Epoch> history =
        new ArrayList<>(resumed == null ? List.of() : resumed.history());
    ResNet tuned;
    try (FrozenStages frozen =
            FrozenStages.run(
                weights,
                engine,
                options,
                labels.length,
                set.pictures(),
                workspace.workers(),
                workspace);
        Progress progress =
            workspace.start(
                "training",
                (long) options.epochs() * options.perEpoch(lesson.train().length),
                "images")) {
      Consumer<FineTuner.State> afterEpoch =
          state -> {
            Checkpoint.write(checkpoint, run, engine, state);
            FineTuner.Epoch last = state.history().get(history.size());
            history.add(last);
            log(out, history);
            workspace.note(
                Text.format(
                    "epoch %d: loss %.4f, validation loss %.4f, validation accuracy %.3f, balanced"
                        + " %.3f",
                    last.epoch(),
                    last.trainLoss(),
                    last.validationLoss(),
                    last.validationAccuracy(),
                    last.validationBalancedAccuracy()));
          };
      tuned =
          new FineTuner(frozen, options, lesson, seed)
              .run(resumed, workspace.workers().threads(), progress, afterEpoch);
    }
    log(out, history);
    Tuned card = set.tuned(weights, options);
    WeightFiles.writeSafetensors(
        new Weights(WEIGHTS, "", weights.scaling(), tuned, card), out.resolve(WEIGHTS));
    Map<String, Object> facts =
        new HashMap<>(Map.of("settings", options, "seed", seed, "warnings", workspace.warnings()));
    facts.putAll(Map.of("classes", labelled.classes(), "outputs", card.outputs()));
    facts.putAll(
        Map.of(
            "subjects",
            set.subjects(all),
            "validationSubjects",
            set.subjects(lesson.validation())));
    facts.put("base", Map.of("weights", weights.name(), "sha256", weights.sha256()));
    facts.put(
        "pictures",
        Map.of("training", lesson.train().length, "validation", lesson.validation().length));
    facts.putAll(Map.of("stage", net.stage(), "size", net.side()));
    facts.putAll(Device.describe(engine));
    facts.put("bestEpoch", FineTuner.best(history).epoch());
    new ExportProvenance(
            Origin.of(WEIGHTS, card).orElseThrow(),
            Map.of(
                ExportProvenance.WEIGHTS, List.of(ExportProvenance.inFull(out.resolve(WEIGHTS)))))
        .write(out, facts);

    return history;
  }

  private static void log(Path out, List<FineTuner.Epoch> history) {
    Csv.write(
        out.resolve("log.csv"),
        "epoch,learning_rate,train_loss,validation_loss,validation_accuracy,images_per_second,validation_balanced_accuracy",
        history.stream()
            .map(
                epoch ->
                    List.of(
                        epoch.epoch(),
                        epoch.learningRate(),
                        epoch.trainLoss(),
                        epoch.validationLoss(),
                        epoch.validationAccuracy(),
                        Math.rint(10 * epoch.imagesPerSecond()) / 10,
                        epoch.validationBalancedAccuracy())));
  }
}
