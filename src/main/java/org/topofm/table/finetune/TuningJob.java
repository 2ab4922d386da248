package org.topofm.table.finetune;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Csv;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Seen;
import org.topofm.map.topomap.Images;
import org.topofm.map.topomap.Norms;
import org.topofm.map.topomap.Picture;
import org.topofm.model.design.Design;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.ResNet;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.train.Checkpoint;
import org.topofm.network.train.FineTuner;
import org.topofm.network.train.FrozenStages;
import org.topofm.network.train.Lesson;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.WeightFiles;
import org.topofm.network.weights.Weights;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.ImageSet;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/**
 * The {@code finetune} command: trains on a set of pictures, and keeps a checkpoint and a log as it
 * goes.
 *
 * @param fingerprint a digest of the pictures
 * @param norms what the maps were z-scaled by, if they were
 */
public record TuningJob(
    PictureLabels labelled,
    IntFunction<Picture> pictures,
    Seen seen,
    String fingerprint,
    Norms norms) {
  public static final String WEIGHTS = "weights.safetensors";

  /** The maps of a deep pipeline. */
  public static TuningJob ofRecordings(
      BoundPipeline given, List<RecordingFeatures> all, Design design, Cohort cohort) {
    BoundPipeline bound = given.fittedTo(all, design);
    MapPictures maps = MapPictures.of(bound, all);
    Recipe recipe = bound.extractor().recipe();
    ObjectNode fields = Json.mapper().valueToTree(recipe);
    fields.remove("network");
    fields.set("signal", recipe.signal().digestFields());
    fields.set("maps", recipe.maps().digestFields());
    Digest digest = new Digest().add(Json.compact(fields));
    maps.scaled().forEach(digest::add);
    return new TuningJob(
        maps.labelled(design),
        maps::get,
        new Seen(cohort.subjects(), cohort.entries().stream().map(CohortEntry::digest).toList()),
        digest.hex(),
        recipe.maps().norms());
  }

  /** Image files in class folders or a manifest. */
  public static TuningJob ofImages(ImageSet images, Weights weights, String positive) {
    List<ImageSet.Item> items = images.items();
    List<String> classes =
        Classes.ordered(
            images.source().toString(),
            items.stream().map(ImageSet.Item::label).distinct().sorted().toList(),
            positive);
    List<String> subjects = items.stream().map(ImageSet.Item::subject).distinct().sorted().toList();
    Digest digest = new Digest();
    items.forEach(item -> digest.add(Digest.of(item.file())));
    return new TuningJob(
        new PictureLabels(
            classes,
            items.stream().mapToInt(item -> classes.indexOf(item.label())).toArray(),
            items.stream()
                .mapToInt(item -> Collections.binarySearch(subjects, item.subject()))
                .toArray(),
            1),
        i ->
            Images.read(items.get(i).file(), weights.scaling().shorterSide(), weights.net().side()),
        // A map's name gives its recording, which a manifest may assign to a subject of another
        // name.
        new Seen(subjects, List.of())
            .plus(new Seen(items.stream().map(ImageSet.Item::recording).toList(), List.of())),
        digest.hex(),
        Norms.NONE);
  }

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
    String run = new Digest().add(fingerprint).add(Json.compact(settings) + cut + rounding).hex();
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
                weights, engine, options, labels.length, pictures, workspace.workers(), workspace);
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
                    "epoch %d: loss %.4f, validation loss %.4f, validation accuracy %.3f",
                    last.epoch(),
                    last.trainLoss(),
                    last.validationLoss(),
                    last.validationAccuracy()));
          };
      tuned =
          new FineTuner(frozen, options, lesson, seed)
              .run(resumed, workspace.workers().threads(), progress, afterEpoch);
    }
    log(out, history);
    WeightFiles.writeSafetensors(
        new Weights(WEIGHTS, "", weights.scaling(), tuned, weights.seen().plus(seen)),
        out.resolve(WEIGHTS));
    if (!norms.equals(Norms.NONE)) {
      norms.write(out.resolve(Norms.FILE));
    }
    Map<String, Object> facts = new HashMap<>(Map.of("format", 1, "settings", options));
    facts.putAll(
        Map.of("topofm", Installation.version(), "seed", seed, "classes", labelled.classes()));
    facts.putAll(Map.of("subjects", seen.subjects(), "warnings", workspace.warnings()));
    facts.put("base", Map.of("weights", weights.name(), "sha256", weights.sha256()));
    facts.put(
        "pictures",
        Map.of("training", lesson.train().length, "validation", lesson.validation().length));
    facts.putAll(Map.of("stage", net.stage(), "size", net.side()));
    facts.putAll(Device.describe(engine));
    facts.put("bestEpoch", FineTuner.best(history).epoch());
    Json.write(out.resolve("provenance.json"), facts);

    return history;
  }

  private static void log(Path out, List<FineTuner.Epoch> history) {
    Csv.write(
        out.resolve("log.csv"),
        "epoch,learning_rate,train_loss,validation_loss,validation_accuracy,images_per_second",
        history.stream()
            .map(
                epoch ->
                    List.of(
                        epoch.epoch(),
                        epoch.learningRate(),
                        epoch.trainLoss(),
                        epoch.validationLoss(),
                        epoch.validationAccuracy(),
                        Math.rint(10 * epoch.imagesPerSecond()) / 10)));
  }
}
