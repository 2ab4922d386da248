package org.topofm.network.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.network.engine.EngineOptions.Kind;

/**
 * What a command asks of the network. {@link #choose} is the one place that decides its backend.
 *
 * @param onnxModel whether the weights are a model that only ONNX Runtime runs. That takes reading
 *     them, so it is asked only where there is a GPU.
 * @param shard from 1; shards take the suitable GPUs in turn
 */
public record BackendRequest(
    EngineOptions options, DeviceChoice device, Work work, BooleanSupplier onnxModel, int shard) {
  /** The most that a command does with a network. */
  public enum Work {
    NONE,
    EMBEDS,
    TRAINS
  }

  public BackendRequest inShard(int number) {
    return new BackendRequest(options, device, work, onnxModel, number);
  }

  /**
   * The first engine that suits a GPU, has its libraries and is in one of the {@code builds}. If
   * there is none it takes the CPU, or refuses if a GPU was asked for.
   */
  public Backend choose(Host host, Predicate<Build> builds, Listener listener) {
    List<Gpu> gpus = device.among(host.gpus()).stream().filter(this::worthIt).toList();
    if (work == Work.NONE || gpus.isEmpty()) {
      return onCpu(host, builds);
    }
    List<Backend.Obstacle> obstacles = new ArrayList<>();
    for (Kind engine : gpuEngines()) {
      EngineOptions tried = new EngineOptions(engine, options.precision());
      List<Backend> all = gpus.stream().map(gpu -> new Backend(tried, Optional.of(gpu))).toList();
      List<Backend> suitable =
          all.stream().filter(each -> each.unsupported(host).isEmpty()).toList();
      if (suitable.isEmpty()) {
        obstacles.add(new Backend.Obstacle(all.get(0).unsupported(host).orElseThrow(), ""));
        continue;
      }
      Backend backend = suitable.get((shard - 1) % suitable.size());
      Optional<Backend.Obstacle> missing = backend.missingLibraries(host);
      if (missing.isEmpty() && builds.test(backend.build())) {
        return backend;
      }
      obstacles.add(
          missing.orElseGet(
              () ->
                  new Backend.Obstacle(
                      "this build has no GPU code for the " + engine.key() + " engine",
                      backend.build().howToGet())));
      if (missing.isPresent() && !device.insists()) {
        listener.warn(
            Text.format(
                "%s is not used: %s. Fix: %s, or pass --device cpu.",
                backend.gpu().orElseThrow().name(), missing.get().cause(), missing.get().fix()));
      }
    }
    if (device.insists()) {
      throw refusal(obstacles);
    }
    return onCpu(host, builds);
  }

  /** On a Mac {@code auto} fetches LibTorch only to fine-tune, as the CPU embeds well enough. */
  private boolean worthIt(Gpu gpu) {
    return !gpu.apple() || device.insists() || options.torch() || work == Work.TRAINS;
  }

  /** The engines to try on a GPU, in order. ONNX Runtime takes one only when it is told to. */
  private List<Kind> gpuEngines() {
    boolean float32 = options.precision() == EngineOptions.Precision.FLOAT32;
    if (options.int8() || (options.bfloat16() && options.engine() == Kind.DL4J)) {
      if (device.insists()) {
        throw device.refused(
            "the "
                + options.engine().key()
                + " engine runs "
                + options.precision().key()
                + " on the CPU only",
            "drop --precision, or pass --device cpu");
      }
      return List.of();
    }
    if (options.engine() == Kind.ONNXRUNTIME || (float32 && onnxModel.getAsBoolean())) {
      return device.insists() ? List.of(Kind.ONNXRUNTIME) : List.of();
    }
    if (options.engine() != Kind.AUTO) {
      return List.of(options.engine());
    }
    return float32
        ? List.of(Kind.DL4J, Kind.TORCH)
        : device.insists() ? List.of(Kind.TORCH) : List.of();
  }

  private BadInputException refusal(List<Backend.Obstacle> obstacles) {
    Stream<String> fixes =
        obstacles.stream().map(Backend.Obstacle::fix).filter(fix -> !fix.isEmpty());
    String last = "pass --device cpu" + (options.engine() == Kind.AUTO ? "" : ", or drop --engine");
    return device.refused(
        obstacles.stream().map(Backend.Obstacle::cause).collect(Collectors.joining("; ")),
        Stream.concat(fixes, Stream.of(last)).collect(Collectors.joining("; or ")));
  }

  Backend onCpu(Host host, Predicate<Build> builds) {
    if (work == Work.NONE) {
      return Backend.onCpu(options.torch() ? EngineOptions.DEFAULT : options);
    }
    Backend backend = Backend.onCpu(options);
    Optional<String> unsupported = backend.unsupported(host);
    if (unsupported.isPresent()) {
      throw new BadInputException("--engine torch", unsupported.get(), "drop --engine");
    }
    if (!builds.test(backend.build())) {
      throw new BadInputException(
          "--engine torch", "this build has no LibTorch", backend.build().howToGet());
    }
    return backend;
  }
}
