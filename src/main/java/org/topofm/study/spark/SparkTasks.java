package org.topofm.study.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
import org.topofm.feature.signal.Crop;
import org.topofm.input.cohort.Amplitudes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Header;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.DeviceChoice;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.OnnxModel;
import org.topofm.table.archive.Archive;
import org.topofm.table.archive.TableFile;
import org.topofm.table.dataset.RecordingProfiles;
import org.topofm.table.dataset.TrialProfiles;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.CacheFiller;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.DeadChannels;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.FitCheck;
import org.topofm.table.extract.Workspace;

/** What an executor does with one recording. Arguments and answers travel as JSON. */
final class SparkTasks {
  /** One network an executor, whatever its number of task threads. */
  private static final Map<String, Encoders> ENCODERS = new ConcurrentHashMap<>();

  /**
   * What every task is told. {@code weights} is empty if no pipeline is deep. The digest leaves out
   * the {@code extras}, since a folder without them still serves its study.
   */
  record Plan(
      List<Pipeline> pipelines,
      List<Pipeline> extras,
      List<String> channels,
      String weights,
      EngineOptions engine,
      DeviceChoice device,
      Level level) {
    String digest() {
      return PlanDigest.of(this);
    }
  }

  /**
   * A task's recording, and those that it has to read: itself, or all its subject's if a pipeline
   * aligns.
   */
  record Task(RemoteFiles.Item item, List<RemoteFiles.Item> runs) {}

  /** A task's answer: the recording's header if it could be used, else why not. */
  record Answer(
      List<Header> headers,
      Map<String, String> setup,
      double amplitude,
      List<String> problems,
      List<String> notes,
      boolean computed) {
    static String of(boolean computed, String... problems) {
      return Json.compact(
          new Answer(List.of(), Map.of(), 0, List.of(problems), List.of(), computed));
    }
  }

  private SparkTasks() {}

  static String fileName(RecordingId id) {
    // A colon becomes an underscore, which another recording may have in that place.
    String mark =
        id.name().contains(":") ? "-" + new Digest().add(id.name()).hex().substring(0, 8) : "";
    return Text.fileName(id.name()).replaceFirst("^_", "r_") + mark + ".parquet";
  }

  static String header(String item, Configuration hadoop) throws IOException {
    try (RemoteFiles files = new RemoteFiles(hadoop)) {
      Cohort cohort = files.open(Json.parse("task", item, RemoteFiles.Item.class));
      return Json.compact(
          new Answer(
              cohort.entries().stream().map(CohortEntry::header).toList(),
              cohort.entries().isEmpty() ? Map.of() : cohort.entries().get(0).traits().facts(),
              cohort.entries().stream().map(CohortEntry::open).mapToDouble(Amplitudes::of).sum(),
              cohort.problems(),
              cohort.notes(),
              false));
    }
  }

  /** Writes the recording's Parquet file, unless the same task already has. */
  static String compute(
      String taskJson, String planJson, Supplier<byte[]> weights, String out, Configuration hadoop)
      throws IOException {
    Task given = Json.parse("task", taskJson, Task.class);
    RemoteFiles.Item item = given.item;
    Plan plan = Json.parse("task", planJson, Plan.class);
    org.apache.hadoop.fs.Path target =
        HadoopFiles.path(out + "/" + Archive.TABLES + "/" + fileName(item.id()));
    try (RemoteFiles files = new RemoteFiles(hadoop)) {
      Digest digest = new Digest().add(taskJson).add(plan.digest());
      for (RemoteFiles.Item run : given.runs) {
        files
            .family(run)
            .forEach(member -> digest.add(member.getLen() + " " + member.getModificationTime()));
      }
      String task = digest.hex();
      if (done(target, task, hadoop)) {
        return Answer.of(false);
      }

      List<CohortEntry> runs = new ArrayList<>();
      for (RemoteFiles.Item run : given.runs) {
        runs.addAll(files.open(run).checked(false).entries());
      }
      Cohort subject = new Cohort(item.uri(), runs, List.of(), List.of()).withRuns();
      Cohort cohort =
          subject.with(
              subject.entries().stream().filter(run -> run.id().equals(item.id())).toList());
      MemoryStore store = new MemoryStore();
      Workspace workspace =
          new Workspace(
              new Workers(1),
              store,
              new Listener() {
                @Override
                public void note(String message) {}
              });
      CheckedCohort data =
          new CheckedCohort(cohort, plan.channels(), DeadChannels.NONE, false, true);
      Crop crop = Headline.of(plan.pipelines()).pipeline().signal().cleaning().crop();
      RecordingProfiles.of(data, crop, workspace);
      if (plan.level() == Level.TRIAL) {
        TrialProfiles.of(cohort.entries().get(0), plan.channels(), store);
      }
      List<BoundPipeline> bound =
          Stream.concat(plan.pipelines().stream(), plan.extras().stream())
              .map(each -> data.bind(each, workspace))
              .toList();
      bound.forEach(
          each -> FitCheck.sample(cohort.entries().get(0), each.extractor().recipe(), store));
      CacheFiller stages = new CacheFiller(bound, cohort.entries(), workspace);
      stages.features();
      stages.embeddings(encoders(plan, weights, Listener.LOG));
      HadoopFiles.write(
          hadoop,
          target,
          draft ->
              TableWriter.write(
                  HadoopOutputFile.fromPath(draft, hadoop),
                  task,
                  cohort.entries().get(0),
                  store.tables()),
          () -> done(target, task, hadoop));
      return Answer.of(true);
    } catch (BadInputException e) {
      return Answer.of(false, String.valueOf(e.getMessage()));
    }
  }

  /** Starts this executor's backend, and answers with its warnings or its refusal. */
  static String start(String planJson, Supplier<byte[]> weights) {
    Workspace workspace = new Workspace(new Workers(1), Store.NONE, Listener.LOG);
    try {
      encoders(Json.parse("task", planJson, Plan.class), weights, workspace);
      return Json.compact(
          new Answer(List.of(), Map.of(), 0, List.of(), List.copyOf(workspace.warnings()), false));
    } catch (BadInputException e) {
      return Answer.of(false, String.valueOf(e.getMessage()));
    }
  }

  /** An executor picks its own device, once. It never fine-tunes. */
  private static Encoders encoders(Plan plan, Supplier<byte[]> weights, Listener listener) {
    Supplier<Backbone> network = () -> Backbone.unpack(weights.get());
    BackendRequest request =
        new BackendRequest(
            plan.engine(),
            plan.device(),
            plan.pipelines().stream().anyMatch(Pipeline::deep)
                ? BackendRequest.Work.EMBEDS
                : BackendRequest.Work.NONE,
            () -> !plan.weights().isEmpty() && network.get() instanceof OnnxModel,
            1);
    return ENCODERS.computeIfAbsent(
        plan.weights() + plan.engine() + plan.device() + request.work(),
        key -> new Encoders(network, Device.select(request, listener)));
  }

  private static boolean done(org.apache.hadoop.fs.Path target, String task, Configuration hadoop) {
    try {
      return TableFile.footer(HadoopInputFile.fromPath(target, hadoop)).task().equals(task);
    } catch (IOException | RuntimeException e) {
      // A file that is missing or damaged is simply written again.
      return false;
    }
  }
}
