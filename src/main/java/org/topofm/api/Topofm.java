package org.topofm.api;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Level;
import org.topofm.map.topomap.MapStyle;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.pipeline.NormsFile;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.network.InputScaling;
import org.topofm.network.engine.DeviceChoice;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.train.StockGraph;
import org.topofm.network.weights.Catalogue;
import org.topofm.result.report.ReportContent;
import org.topofm.study.FineTuning;
import org.topofm.study.Study;
import org.topofm.study.bundle.BundleFile;
import org.topofm.study.bundle.BundleTrainer;
import org.topofm.study.config.Config;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;
import org.topofm.study.config.RecipeRequest;
import org.topofm.table.export.Exporter;
import org.topofm.table.export.MapExporter;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Planes;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;
import org.topofm.table.finetune.TuningJob;

/**
 * The library's entry point. It logs through SLF4J under {@code org.topofm}, and throws {@link
 * BadInputException} for anything that its caller can fix. Close it to free the network's native
 * memory.
 *
 * <pre>{@code
 * try (Topofm topofm = Topofm.builder().weights("resnet18").build()) {
 *   EegData data = topofm.read(Path.of("recordings"));
 *   SegmentTable embeddings = topofm.embed(data, "higuchi");
 *   List<StudyScore> scores = topofm.study("feature-maps", data, Path.of("out"));
 * }
 * }</pre>
 */
public final class Topofm implements AutoCloseable {
  private final Work work;

  private Topofm(Builder builder) {
    work = new Work(builder);
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Reads files that state their own rate and channels. */
  public EegData read(Path data) {
    return read(data, 0, List.of());
  }

  /**
   * Reads a recording, a folder or a manifest. {@code rate} (or 0) and {@code channels} (or none)
   * serve files that lack their own.
   */
  public EegData read(Path data, double rate, List<String> channels) {
    return read(data, new Reading().rate(Math.max(0, rate)).channels(channels));
  }

  /** Reads a recording, a folder, a zip or a manifest as {@code reading} says. */
  public EegData read(Path data, Reading reading) {
    ReadRequest request = reading.request;
    for (Map.Entry<ReadFlag, List<String>> flag : work.always.flags().entrySet()) {
      request = request.has(flag.getKey()) ? request : request.with(flag.getKey(), flag.getValue());
    }
    return new EegData(data, request, work.workspace());
  }

  /** The values of the named sets or features. */
  public SegmentTable features(EegData data, String... names) {
    Exporter exporter = work.exporter(data, Optional.empty(), false, names).checked();
    return Results.table(exporter, exporter.featureColumns(), RecordingFeatures::keptRows);
  }

  /**
   * The event behind each segment of the tables that this object makes; none unless trials were
   * read.
   */
  public List<SegmentEvent> events(EegData data) {
    SignalOptions steps =
        work.origin(data.request, Optional.empty(), false, List.of()).recipe().signal();
    return data.data.entries().stream()
        .flatMap(each -> Results.events(each, steps).stream())
        .toList();
  }

  /** Writes {@code folder/<feature>/<label>/<recording>-<segment>.png}, and returns how many. */
  public long maps(EegData data, Path folder, String... names) {
    return new MapExporter(
            work.exporter(data, Optional.empty(), true, names).fitted().checked(), folder)
        .network();
  }

  /** The embeddings of the named features' maps: by default 512 columns each. */
  public SegmentTable embed(EegData data, String... names) {
    Exporter exporter =
        work.exporter(data, work.supplied, true, names).by(work.encoders).fitted().checked();
    Encoder encoder = work.encoders.of(exporter.extractor().recipe());
    exporter.seenSubjects();
    return Results.table(
        exporter,
        exporter.columns(encoder),
        extracted -> exporter.embed(extracted, encoder, steps -> {}));
  }

  /**
   * The folds of {@code subject-kfold} that a study with this seed has. They are refused if the
   * builder's weights or norms were fitted on any of the subjects.
   */
  public List<Fold> folds(EegData data, int count, long seed) {
    return work.folds(data, Protocol.of(ProtocolKind.SUBJECT_KFOLD).withFolds(count), seed);
  }

  /**
   * The named features' maps as DataVec records. Under z-scaling, the norms are fitted to the
   * {@code training} subjects alone.
   */
  public MapSource mapSource(EegData data, Collection<String> training, String... names) {
    return new MapSource(
        work.exporter(data, work.supplied, true, names).of(training).fitted().checked());
  }

  /**
   * The loaded ResNet-18 up to the builder's stage, as a new graph of DL4J's own layers. Its {@code
   * input} is one map as a {@link MapSource} gives it, and its output {@code pool5} is what {@link
   * #embed} gives.
   */
  public ComputationGraph resNet() {
    Recipe recipe = work.origin(ReadRequest.NONE, work.supplied, true, List.of()).recipe();
    if (recipe.network().pooling() > 1) {
      throw new BadInputException(
          "pooling", "the graph averages over the whole picture", "build it with a pooling of 1");
    }
    MapStyle style = recipe.maps().style();
    return StockGraph.of(
        work.encoders
            .backbone(recipe.network())
            .resNet("a ComputationGraph")
            .upTo(recipe.network().stage(), style.size()),
        Planes.perMap(style));
  }

  /**
   * Runs a built-in config or a YAML file, writes its report into {@code out}, and returns its
   * results, unseen subjects first.
   */
  public List<StudyScore> study(String config, EegData data, Path out) {
    return study(new StudyOptions(config), data, out);
  }

  public List<StudyScore> study(StudyOptions options, EegData data, Path out) {
    Config config = work.load(options, data);
    Workspace workspace = work.workspace();
    CheckedCohort test =
        options.testData == null
            ? null
            : options.testData.opened.checked(config.repairs(), workspace);
    ReportContent report =
        Study.run(
            config,
            data.opened.checked(config.repairs(), workspace),
            test,
            work.encoders,
            workspace,
            out,
            "");
    return report.statistics().results().stream().map(Results::score).toList();
  }

  /** Fits a config's first pipeline on all the data, and writes the bundle. */
  public void train(String config, EegData data, Path model) {
    train(new StudyOptions(config), data, model);
  }

  public void train(StudyOptions options, EegData data, Path model) {
    Config config = work.load(options, data);
    Workspace workspace = work.workspace();
    BundleFile.write(
        model,
        BundleTrainer.train(
            config,
            options.pipeline,
            data.opened.checked(config.repairs(), workspace),
            work.encoders,
            workspace));
  }

  /**
   * Fine-tunes the network on the maps of a config's first pipeline, and returns the file of its
   * weights. It goes on from a checkpoint of the same run in {@code out}.
   */
  public Path finetune(String config, EegData data, Path out) {
    return finetune(new StudyOptions(config), data, out);
  }

  public Path finetune(StudyOptions options, EegData data, Path out) {
    Config config = work.load(options, data);
    Workspace workspace = work.workspace();
    new FineTuning(config, config.pipeline(options.pipeline), work.encoders, workspace, out, true)
        .onMaps(() -> data.opened.checked(config.repairs(), workspace));
    return out.resolve(TuningJob.WEIGHTS);
  }

  /** Applies a bundle. A deep one needs the weights that it was trained with. */
  public List<SubjectPrediction> predict(Path model, EegData data) {
    return work.applied(model, data, Level.SUBJECT, Results::ofSubject);
  }

  /** Applies a bundle to each trial of data that was read with events. */
  public List<TrialPrediction> predictTrials(Path model, EegData data) {
    return work.applied(model, data, Level.TRIAL, Results::ofTrial);
  }

  @Override
  public void close() {
    work.encoders.close();
  }

  /** Settings, with the command line's defaults. */
  public static final class Builder {
    int threads = Runtime.getRuntime().availableProcessors();
    Path cache = Installation.home().resolve("cache");
    @Nullable String weights;
    String layer = "";
    @Nullable InputScaling scaling;
    DeviceChoice device = DeviceChoice.AUTO;
    EngineOptions engine = EngineOptions.DEFAULT;
    RecipeRequest recipe = RecipeRequest.NONE;
    boolean rejectOutliers;
    ReadRequest always = ReadRequest.NONE;

    @Nullable Path norms;

    private Builder() {}

    public Builder threads(int count) {
      threads = count;
      return this;
    }

    public Builder cache(Path folder) {
      cache = folder;
      return this;
    }

    /** A file, a catalogue name or {@code untrained}. */
    public Builder weights(String fileOrName) {
      weights = fileOrName;
      return this;
    }

    /** Runs the weights, an ONNX image model, as they are, and embeds with this layer. */
    public Builder layer(String name) {
      layer = name;
      return this;
    }

    /** For weights outside the catalogue: a catalogue name, or like {@code rgb:255:M,M,M:D,D,D}. */
    public Builder inputScaling(String how) {
      scaling = Catalogue.builtIn().scaling(how);
      return this;
    }

    /**
     * {@code auto}, {@code dl4j}, {@code onnxruntime} or {@code torch}, and {@code float32}, {@code
     * bfloat16} or {@code int8}.
     */
    public Builder engine(String name, String precision) {
      engine =
          EngineOptions.parse(
              Objects.requireNonNullElse(name, EngineOptions.DEFAULT.engine().key()), precision);
      return this;
    }

    /**
     * {@code auto}, {@code cpu}, {@code cuda}, {@code cuda:N} or {@code mps}. A process keeps to
     * one device.
     */
    public Builder device(String name) {
      device = new DeviceChoice(name);
      return this;
    }

    /**
     * The band ({@code 0.5-50} or {@code none}) and segment ({@code 5} or {@code whole}) of
     * features, maps and embeddings. A config has its own.
     */
    public Builder signal(String band, String segment) {
      recipe = recipe.with("signal.band", band).with("signal.segment", segment);
      return this;
    }

    /**
     * How {@code maps} and {@code embed} draw. A config has its own.
     *
     * @param scaling {@code map}, {@code recording} or {@code z}
     * @param colours {@code jet}, {@code grey}, or {@code rgb} for three features a map
     * @param size a map's side in pixels
     * @param interpolation {@code grid} or {@code spline}
     */
    public Builder maps(String scaling, String colours, int size, String interpolation) {
      recipe =
          recipe
              .with("maps.scaling", scaling)
              .with("maps.colours", colours)
              .with("maps.size", size)
              .with("maps.interpolation", interpolation);
      return this;
    }

    /**
     * z-scales by the norms that an export wrote. Without them, {@code z} fits its own to the data
     * of each call.
     */
    public Builder norms(Path file) {
      NormsFile.read(file);
      norms = file;
      return this;
    }

    /** The stage of ResNet-18, from 1 to 4, that {@code embed} reads. A config has its own. */
    public Builder stage(int number) {
      recipe = recipe.with("stage", number);
      return this;
    }

    /** Over how many parts a side {@code embed} averages: 1, 2 or 4. A config has its own. */
    public Builder pooling(int parts) {
      recipe = recipe.with("pooling", parts);
      return this;
    }

    /**
     * {@code subject} or {@code none}: how features, maps and embeddings are aligned. A config has
     * its own.
     */
    public Builder align(String how) {
      recipe = recipe.with("signal.align", how);
      return this;
    }

    /** Uses only these seconds of each recording, such as {@code 0-60}, in everything. */
    public Builder crop(String seconds) {
      always = always.with(ReadFlag.CROP, seconds);
      return this;
    }

    /** Rebuilds bad and missing channels, in everything. */
    public Builder repair() {
      always = always.with(ReadFlag.REPAIR, "true");
      return this;
    }

    /** Leaves out the segments that stand out in their recording, in everything. */
    public Builder rejectOutliers() {
      rejectOutliers = true;
      return this;
    }

    public Topofm build() {
      return new Topofm(this);
    }
  }
}
