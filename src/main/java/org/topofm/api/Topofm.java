package org.topofm.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.core.Keyed;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.DiskStore;
import org.topofm.core.cache.Store;
import org.topofm.core.math.Floats;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.Crop;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.feature.signal.TrialOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.MapStyle;
import org.topofm.map.topomap.Norms;
import org.topofm.map.topomap.Scaling;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.network.engine.Backbones;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.DeviceChoice;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.WeightStore;
import org.topofm.result.report.ReportContent;
import org.topofm.study.FineTuning;
import org.topofm.study.Study;
import org.topofm.study.bundle.Bundle;
import org.topofm.study.bundle.BundleFile;
import org.topofm.study.bundle.BundleTrainer;
import org.topofm.study.bundle.Predictor;
import org.topofm.study.config.Config;
import org.topofm.study.config.ConfigReader;
import org.topofm.table.archive.Archive;
import org.topofm.table.export.EmbeddingFile;
import org.topofm.table.export.Exporter;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Extractor;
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
  private final Workers workers;
  private final Store store;
  private final @Nullable String weights;
  private final Encoders encoders;
  private final SignalOptions signal;
  private final MapOptions maps;
  private final Inputs.Network network;

  private Topofm(Builder builder) {
    weights = builder.weights;
    String layer = builder.layer;
    workers = new Workers(builder.threads);
    store = new DiskStore(builder.cache, Listener.LOG);
    EngineOptions engine =
        Device.select(
            new BackendRequest(
                builder.engine,
                builder.device,
                BackendRequest.Work.TRAINS,
                () -> Backbones.isOnnxModel(weights, layer),
                1),
            Listener.LOG);
    encoders = new Encoders(() -> Backbones.load(weights, layer, null, Listener.LOG), engine);
    signal =
        builder
            .signal
            .with(builder.cleaning)
            .with(builder.signal.trials().aligning("align", builder.align));
    maps = builder.norms.equals(Norms.NONE) ? builder.maps : builder.maps.with(builder.norms);
    network = builder.network;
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
    return new EegData(
        Archive.isAt(data)
            ? Archive.load(data, workspace())
            : CheckedCohort.of(
                CohortReader.read(data, reading.options(), workers),
                false,
                false,
                signal.cleaning().repair(),
                workspace()));
  }

  /** The values of the named sets or features. */
  public SegmentTable features(EegData data, String... names) {
    Exporter exporter = exporter(data, false, names);
    return Results.table(exporter, exporter.featureColumns(), RecordingFeatures::keptRows);
  }

  /**
   * The event behind each segment of the tables that this object makes; none unless trials were
   * read.
   */
  public List<SegmentEvent> events(EegData data) {
    return Results.events(data, signal);
  }

  /** Writes {@code folder/<feature>/<label>/<recording>-<segment>.png}, and returns how many. */
  public long maps(EegData data, Path folder, String... names) {
    return exporter(data, true, names).maps(folder);
  }

  /** The embeddings of the named features' maps: by default 512 columns each. */
  public SegmentTable embed(EegData data, String... names) {
    Exporter exporter = exporter(data, true, names);
    Encoder encoder = encoder();
    return Results.table(
        exporter,
        EmbeddingFile.columns(exporter.mapNames(), encoder),
        extracted ->
            Floats.widen(
                exporter
                    .extractor()
                    .embed(extracted, exporter.extractor().contents(), encoder, steps -> {})));
  }

  /**
   * Runs a built-in config or a YAML file, writes its report into {@code out}, and returns its
   * results, unseen subjects first.
   */
  public List<StudyScore> study(String config, EegData data, Path out) {
    ReportContent report =
        Study.run(load(config), data.data(), null, encoders, workspace(), out, "");
    return report.statistics().results().stream().map(Results::score).toList();
  }

  /** Fits a config's first pipeline on all the data, and writes the bundle. */
  public void train(String config, EegData data, Path model) {
    BundleFile.write(
        model, BundleTrainer.train(load(config), null, data.data(), encoders, workspace()));
  }

  /**
   * Fine-tunes the network on the maps of a config's first pipeline, and returns the file of its
   * weights. It goes on from a checkpoint of the same run in {@code out}.
   */
  public Path finetune(String config, EegData data, Path out) {
    Config loaded = load(config);
    new FineTuning(loaded, loaded.pipeline(null), encoders, workspace(), out, true)
        .onMaps(data::data);
    return out.resolve(TuningJob.WEIGHTS);
  }

  /** Applies a bundle. A deep one needs the weights that it was trained with. */
  public List<SubjectPrediction> predict(Path model, EegData data) {
    return applied(model, data, false).bySubject();
  }

  /** Applies a bundle to each trial of data that was read with events. */
  public List<TrialPrediction> predictTrials(Path model, EegData data) {
    return applied(model, data, true).byTrial();
  }

  private Predictions applied(Path model, EegData data, boolean trials) {
    if (data.data().cohort().hasTrials() != trials) {
      throw new BadInputException(
          data.data().cohort().source(),
          trials ? "no events were named" : "it was read as trials",
          "call " + (trials ? "predict" : "predictTrials"));
    }
    Bundle stored = BundleFile.read(model);
    Bundle bundle = stored.with(cleaned(stored.recipe().signal()));
    Predictor predictor = new Predictor(bundle, workspace());
    return new Predictions(
        bundle.classes(),
        predictor,
        predictor.score(data.data().cohort(), false, this::needed, encoders.engine()));
  }

  @Override
  public void close() {
    encoders.close();
  }

  /** The given weights, read where a bundle's model read them. */
  private Backbone needed(Bundle.Network stored) {
    Backbone given = encoders.backbone(Inputs.Network.DEFAULT);
    return given.layer().equals(stored.layer())
        ? given
        : WeightStore.standard(Listener.LOG).load(weights, stored.layer(), stored.scaling());
  }

  private Encoder encoder() {
    encoders.check(network, maps.style().size(), Listener.LOG);
    return encoders.of(network, maps.style().size());
  }

  private Config load(String config) {
    return ConfigReader.load(config)
        .mapped(each -> each.with(each.inputs().with(cleaned(each.signal()))));
  }

  private SignalOptions cleaned(SignalOptions configured) {
    Cleaning added = signal.cleaning();
    Cleaning both = configured.cleaning().plus(added.repair(), added.rejectOutliers());
    return configured.with(added.crop().equals(Crop.NONE) ? both : both.with(added.crop()));
  }

  private Workspace workspace() {
    return new Workspace(workers, store, Listener.LOG);
  }

  private Exporter exporter(EegData data, boolean drawn, String... names) {
    Workspace workspace = workspace();
    Extractor extractor =
        Extractor.of(
            workspace,
            new Recipe(
                data.channels(),
                signal,
                FeatureOptions.DEFAULT,
                data.data().placed(drawn ? maps : MapOptions.DEFAULT)),
            List.of(names),
            drawn,
            data.data().cohort().source());
    return new Exporter(
            workspace, extractor, data.data().fitFor(List.of(extractor), workspace).cohort())
        .fitted();
  }

  /** Settings, with the command line's defaults. */
  public static final class Builder {
    private int threads = Runtime.getRuntime().availableProcessors();
    private Path cache = Installation.home().resolve("cache");
    private @Nullable String weights;
    private String layer = "";
    private DeviceChoice device = DeviceChoice.AUTO;
    private EngineOptions engine = EngineOptions.DEFAULT;
    private SignalOptions signal = SignalOptions.DEFAULT;

    private String align = "none";
    private Cleaning cleaning = Cleaning.NONE;

    private MapOptions maps = MapOptions.DEFAULT;
    private Norms norms = Norms.NONE;
    private Inputs.Network network = Inputs.Network.DEFAULT;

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
      double[] edges = SignalOptions.band("band", band);
      signal =
          new SignalOptions(
              edges[0],
              edges[1],
              signal.order(),
              0,
              0,
              0,
              false,
              0,
              SignalOptions.segment("segment", segment),
              0,
              Cleaning.NONE,
              new TrialOptions(true, false));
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
      maps =
          new MapOptions(
              maps.layout(),
              Keyed.parse("scaling", "scaling", scaling, Scaling.class),
              Map.of(),
              MapStyle.parse(colours, size, interpolation));
      return this;
    }

    /**
     * z-scales by the norms that an export wrote. Without them, {@code z} fits its own to the data
     * of each call.
     */
    public Builder norms(Path file) {
      norms = Norms.read(file);
      return this;
    }

    /** The stage of ResNet-18, from 1 to 4, that {@code embed} reads. A config has its own. */
    public Builder stage(int number) {
      network = network.at(number);
      return this;
    }

    /** Over how many parts a side {@code embed} averages: 1, 2 or 4. A config has its own. */
    public Builder pooling(int parts) {
      network = network.pooled("pooling", String.valueOf(parts));
      return this;
    }

    /**
     * {@code subject} or {@code none}: how features, maps and embeddings are aligned. A config has
     * its own.
     */
    public Builder align(String how) {
      align = how;
      return this;
    }

    /** Uses only these seconds of each recording, such as {@code 0-60}, in everything. */
    public Builder crop(String seconds) {
      cleaning = cleaning.with(Crop.parse("crop", seconds));
      return this;
    }

    /** Rebuilds bad and missing channels, in everything. */
    public Builder repair() {
      cleaning = cleaning.plus(true, false);
      return this;
    }

    /** Leaves out the segments that stand out in their recording, in everything. */
    public Builder rejectOutliers() {
      cleaning = cleaning.plus(false, true);
      return this;
    }

    public Topofm build() {
      return new Topofm(this);
    }
  }
}
