package org.topofm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Installation;
import org.topofm.core.Listener;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.Backbones;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.engine.BackendRequest.Work;
import org.topofm.network.engine.Build;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.DeviceChoice;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.WeightStore;
import org.topofm.study.bundle.Bundle;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.extract.Encoders;
import picocli.CommandLine.Option;

/** Which network runs, and how. */
final class NetworkFlags {
  @Option(
      names = "--weights",
      paramLabel = "W",
      description =
          "ResNet-18 weights, any ONNX image model, a catalogue name or untrained (default:"
              + " TOPOFM_WEIGHTS, else resnet18, which is fetched).")
  private @Nullable String weights;

  @Option(
      names = "--layer",
      paramLabel = "NAME",
      description =
          "The layer of an ONNX model that gives the embedding; 'topofm models layers' lists them.")
  private String layer = "";

  @Option(
      names = "--input-scaling",
      paramLabel = "SCALING",
      description =
          "For a file outside the catalogue: a catalogue name, or like rgb:255:M,M,M:D,D,D.")
  private @Nullable String scaling;

  @Option(
      names = "--engine",
      paramLabel = "auto|dl4j|onnxruntime|torch",
      description = "What runs the network (default: auto, the fastest that loads here).")
  private String engine = EngineOptions.DEFAULT.engine().key();

  @Option(
      names = "--precision",
      paramLabel = "float32|bfloat16|int8",
      description = "Default: float32. 'topofm doctor' names the fastest here.")
  private @Nullable String precision;

  @Option(
      names = "--device",
      paramLabel = "auto|cpu|cuda[:N]|mps",
      description = "Where the network runs (default: auto, a GPU only if it is known to work).")
  private String device = "auto";

  /** The request of a command that runs these pipelines. */
  BackendRequest request(List<Pipeline> pipelines) {
    return request(
        pipelines.stream().anyMatch(Pipeline::finetunes)
            ? Work.TRAINS
            : pipelines.stream().anyMatch(Pipeline::deep) ? Work.EMBEDS : Work.NONE);
  }

  BackendRequest request(Work work) {
    return new BackendRequest(
        asked(), device(), work, () -> Backbones.isOnnxModel(weights, layer), 1);
  }

  /** The request of a bundle's model, which has its own precision unless the flag is given. */
  BackendRequest request(Bundle bundle) {
    Optional<Network> stored = bundle.networks().stream().findFirst();
    return new BackendRequest(
        stored.map(each -> asked(each.precision())).orElseGet(this::asked),
        device(),
        stored.isPresent() ? Work.EMBEDS : Work.NONE,
        () -> !stored.orElseThrow().layer().isEmpty(),
        1);
  }

  DeviceChoice device() {
    DeviceChoice choice = new DeviceChoice(device);
    return Installation.variable(BuildQuery.PINNED).isPresent() ? choice.pinned() : choice;
  }

  boolean namesBackend() {
    return device().insists() || asked().torch();
  }

  /** Starts the backend that suits a request. ND4J's prints a stack trace if it fails to load. */
  static EngineOptions start(BackendRequest request, Listener listener) {
    PrintStream err = System.err;
    if (Build.CUDA.present() && Installation.variable("TOPOFM_DEBUG").isEmpty()) {
      System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    }
    try {
      return Device.select(request, listener);
    } finally {
      System.setErr(err);
    }
  }

  Backbone weights(Listener listener) {
    return weights(listener, null);
  }

  /** The named weights, or {@code usual} if the user named none. */
  Backbone weights(Listener listener, @Nullable String usual) {
    return load(named() ? weights : usual, listener);
  }

  /** The network that a bundle needs: from the named file, else from the catalogue. */
  Backbone needed(Network network, Listener listener) {
    String name = named() ? weights : network.published();
    return WeightStore.standard(listener).load(name, network.layer(), network.scaling());
  }

  Backbone load(@Nullable String name, Listener listener) {
    return Backbones.load(
        name, layer, scaling == null ? null : Catalogue.builtIn().scaling(scaling), listener);
  }

  /** The engine and precision as they were asked for, whatever this machine runs. */
  EngineOptions asked() {
    return asked(EngineOptions.DEFAULT.precision().key());
  }

  private EngineOptions asked(String usualPrecision) {
    return EngineOptions.parse(engine, precision != null ? precision : usualPrecision);
  }

  /** The recipe that tuned weights bring, if these are such. */
  Optional<Origin> supplied() {
    return Origin.suppliedBy(weights);
  }

  /** The weights, by a name that holds in any folder. */
  String inFull() {
    WeightStore store = WeightStore.standard(Listener.SILENT);
    return store.file(weights).map(ExportProvenance::inFull).orElse(store.name(weights));
  }

  /** What decides which network runs, and how. It changes with the weights' file. */
  List<@Nullable Object> identity() {
    return Arrays.asList(
        weights,
        layer,
        scaling,
        engine,
        precision,
        device,
        WeightStore.standard(Listener.SILENT)
            .file(weights)
            .map(file -> file.toFile().lastModified()));
  }

  boolean named() {
    return weights != null || Installation.variable("TOPOFM_WEIGHTS").isPresent();
  }

  /** Starts the backend now, and loads the weights when they are first needed. */
  Encoders encoders(BackendRequest request, Listener listener) {
    return new Encoders(() -> weights(listener), start(request, listener));
  }
}
