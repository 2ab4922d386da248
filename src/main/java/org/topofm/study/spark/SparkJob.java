package org.topofm.study.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.topofm.core.BadInputException;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.Amplitudes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Covariate;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Traits;
import org.topofm.input.cohort.source.TrialListing;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.DeviceChoice;
import org.topofm.network.weights.Backbone;
import org.topofm.study.config.Config;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;
import org.topofm.study.control.ControlPlan;
import org.topofm.table.archive.Archive;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/**
 * Computes everything that a config needs, a recording a task, and writes it as Parquet.
 *
 * @param data a Hadoop path to a folder or a manifest
 * @param out a Hadoop path to a folder
 */
public record SparkJob(
    Config config,
    String data,
    ReadRequest reading,
    String out,
    Encoders encoders,
    DeviceChoice device,
    Workspace workspace) {
  /** Hadoop 3.3 calls {@code Subject.getSubject}, which later releases refuse. */
  public static final int NEWEST_JAVA = 22;

  /** How many recordings were computed, were already done, and went to the error table. */
  public record Tally(int computed, int skipped, int failed) {}

  /** Runs the job on the master that {@code spark-submit} set. */
  public Tally run() {
    if (Runtime.version().feature() > NEWEST_JAVA) {
      throw new BadInputException(
          "Java " + Runtime.version().feature(),
          "Spark 3.5 and its Hadoop do not run on it",
          "set JAVA_HOME to Java 17 for this job");
    }
    try (JavaSparkContext spark =
            new JavaSparkContext(
                new SparkConf()
                    .setAppName("topofm " + config.name())
                    .setIfMissing("spark.master", "local[" + workspace.workers().threads() + "]"));
        RemoteFiles files = new RemoteFiles(spark.hadoopConfiguration())) {
      return run(spark, files);
    } catch (IOException e) {
      throw new UncheckedIOException(data + " or " + out + ": " + e.getMessage(), e);
    }
  }

  private Tally run(JavaSparkContext spark, RemoteFiles files) throws IOException {
    Configuration hadoop = spark.hadoopConfiguration();
    Broadcast<SerializableConfiguration> shared =
        spark.broadcast(new SerializableConfiguration(hadoop));
    Optional<Backbone> weights =
        config.pipelines().stream()
            .filter(pipeline -> pipeline.deep() && !pipeline.network().untrained())
            .findFirst()
            .map(pipeline -> encoders.backbone(pipeline.network()));
    RemoteFiles.Listed listed = files.list(data, reading.options());
    List<RemoteFiles.Item> items = listed.items();
    CheckedCohort all =
        CheckedCohort.of(
            cohort(
                listed,
                answers(spark, items, 8, item -> SparkTasks.header(item, shared.value().value())),
                files),
            true,
            reading.has(ReadFlag.SHARED_CHANNELS),
            config.repairs(),
            workspace);
    CheckedCohort usable = all.suiting(config.pipelines(), workspace);
    ControlPlan controls =
        new ControlPlan(
            config.pipelines().stream().map(usable::placed).toList(),
            usable,
            List.of(50, 60),
            encoders);
    SparkTasks.Plan plan =
        new SparkTasks.Plan(
            controls.withVariants(config.controls()),
            controls.extras(config.controls()),
            usable.channels(),
            weights
                .map(each -> each.sha256() + Json.compact(each.scaling()) + each.layer())
                .orElse(""),
            encoders.engine(),
            device,
            usable.cohort().level());
    Broadcast<byte[]> packed = spark.broadcast(weights.map(Backbone::pack).orElse(new byte[0]));
    Broadcast<String> planJson = spark.broadcast(Json.compact(plan));
    requireBackend(spark, planJson, packed);
    claim(hadoop, plan);

    List<SparkTasks.Task> work = tasks(usable, items);
    String folder =
        HadoopFiles.path(out).getFileSystem(hadoop).makeQualified(HadoopFiles.path(out)).toString();
    List<SparkTasks.Answer> answers =
        answers(
            spark,
            work,
            1,
            item ->
                SparkTasks.compute(
                    item, planJson.value(), packed::value, folder, shared.value().value()));

    Set<RecordingId> failed =
        IntStream.range(0, work.size())
            .filter(i -> !answers.get(i).problems().isEmpty())
            .mapToObj(i -> work.get(i).item().id())
            .collect(Collectors.toSet());
    List<String> problems =
        Stream.concat(
                usable.cohort().problems().stream(),
                answers.stream().flatMap(answer -> answer.problems().stream()))
            .toList();
    HadoopFiles.write(
        hadoop,
        HadoopFiles.path(out + "/errors.parquet"),
        draft -> TableWriter.writeErrors(HadoopOutputFile.fromPath(draft, hadoop), problems));
    List<CohortEntry> done =
        usable.entries().stream().filter(entry -> !failed.contains(entry.id())).toList();
    writeIndex(
        hadoop,
        new Archive(
            Archive.FORMAT,
            plan.digest(),
            usable.channels(),
            usable.dead().names(),
            usable.dead().reference(),
            done.stream().map(entry -> SparkTasks.fileName(entry.id())).toList(),
            problems,
            usable.cohort().notes(),
            Covariate.masked(
                done.stream().map(CohortEntry::traits).toList(),
                Pipeline.covariates(config.pipelines()))));
    int computed = (int) answers.stream().filter(SparkTasks.Answer::computed).count();
    return new Tally(computed, work.size() - computed - failed.size(), problems.size());
  }

  /** The longest go first, so that no executor is left alone with one at the end. */
  private List<SparkTasks.Task> tasks(CheckedCohort usable, List<RemoteFiles.Item> items) {
    Map<RecordingId, RemoteFiles.Item> byIdentity =
        items.stream().collect(Collectors.toMap(RemoteFiles.Item::id, item -> item));
    Function<CohortEntry, RemoteFiles.Item> itemOf =
        entry -> requireNonNull(byIdentity.get(entry.id()));
    boolean aligns = config.pipelines().stream().anyMatch(each -> each.signal().trials().aligned());
    return usable.entries().stream()
        .sorted(Comparator.comparingInt(entry -> -entry.header().samples()))
        .map(
            entry ->
                new SparkTasks.Task(
                    itemOf.apply(entry),
                    (aligns ? entry.runs() : List.of(entry)).stream().map(itemOf).toList()))
        .toList();
  }

  /** Stops before anything is written if an executor cannot start the backend. */
  private void requireBackend(
      JavaSparkContext spark, Broadcast<String> plan, Broadcast<byte[]> weights) {
    List<String> said =
        spark
            .parallelize(new ArrayList<>(List.of(0)), 1)
            .map(task -> SparkTasks.start(plan.value(), weights::value))
            .collect();
    SparkTasks.Answer answer = Json.parse("task", said.get(0), SparkTasks.Answer.class);
    answer.notes().forEach(workspace::warn);
    if (!answer.problems().isEmpty()) {
      throw new BadInputException(answer.problems(), "That is what an executor found.");
    }
  }

  private static List<SparkTasks.Answer> answers(
      JavaSparkContext spark,
      List<?> items,
      int perTask,
      org.apache.spark.api.java.function.Function<String, String> task) {
    return spark
        .parallelize(
            new ArrayList<>(items.stream().map(Json::compact).toList()),
            Math.max(1, items.size() / perTask))
        .map(task)
        .collect()
        .stream()
        .map(answer -> Json.parse("task", answer, SparkTasks.Answer.class))
        .toList();
  }

  /**
   * The cohort from its headers. The driver itself opens a recording only to look for dead
   * channels.
   */
  private Cohort cohort(
      RemoteFiles.Listed listed, List<SparkTasks.Answer> answers, RemoteFiles files) {
    List<RemoteFiles.Item> items = listed.items();
    Set<String> notes = new LinkedHashSet<>(listed.listing().notes());
    answers.forEach(answer -> notes.addAll(answer.notes()));
    List<CohortEntry> entries = new ArrayList<>();
    Map<String, Double> amplitudes = new HashMap<>();
    for (int i = 0; i < items.size(); i++) {
      RemoteFiles.Item item = items.get(i);
      amplitudes.put(item.id().name(), answers.get(i).amplitude());
      for (Header header : answers.get(i).headers()) {
        Traits traits = listed.listing().items().get(i).traits().plus(answers.get(i).setup());
        Supplier<Recording> opener = () -> open(files, item);
        entries.add(
            new CohortEntry(item.id(), item.uri(), header, opener, null).with(item.id(), traits));
      }
    }
    Amplitudes.warning(amplitudes).ifPresent(notes::add);
    Cohort all =
        new Cohort(
            data,
            entries,
            Stream.concat(
                    listed.listing().problems().stream(),
                    answers.stream().flatMap(answer -> answer.problems().stream()))
                .toList(),
            List.copyOf(notes));
    return TrialListing.settled(all, listed.listing());
  }

  private static Recording open(RemoteFiles files, RemoteFiles.Item item) {
    try {
      return files.open(item).checked(false).entries().get(0).open();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Marks the folder as this plan's, and refuses to write over another's tables. */
  private void claim(Configuration hadoop, SparkTasks.Plan plan) throws IOException {
    org.apache.hadoop.fs.Path index = HadoopFiles.path(out + "/" + Archive.INDEX);
    FileSystem system = index.getFileSystem(hadoop);
    if (!system.exists(index)) {
      writeIndex(hadoop, Archive.begun(plan.digest(), plan.channels()));
      return;
    }
    try (InputStream in = system.open(index)) {
      if (!Archive.parse(index, new String(in.readAllBytes(), UTF_8))
          .plan()
          .equals(plan.digest())) {
        throw new BadInputException(
            out,
            "this folder holds the tables of another config, other weights or other channels",
            "choose another --out");
      }
    }
  }

  private void writeIndex(Configuration hadoop, Archive index) throws IOException {
    HadoopFiles.write(
        hadoop,
        HadoopFiles.path(out + "/" + Archive.INDEX),
        draft -> {
          try (OutputStream stream = draft.getFileSystem(hadoop).create(draft)) {
            stream.write(Json.pretty(index).getBytes(UTF_8));
          }
        });
  }
}
