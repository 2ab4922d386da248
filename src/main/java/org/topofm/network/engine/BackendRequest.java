package org.topofm.network.engine;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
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
    /** So little that a CPU is done before a GPU's libraries are fetched. */
    EMBEDS_A_FEW,
    EMBEDS,
    TRAINS
  }

  public BackendRequest inShard(int number) {
    return new BackendRequest(options, device, work, onnxModel, number);
  }

  /** The backend for a launcher, which can fetch any build. */
  public Backend toFetch(Host host) {
    return choose(host, build -> device.insists() || !build.huge(), Listener.SILENT);
  }

  /**
   * The first engine that suits a GPU, has what it needs and is in one of the {@code builds}. If
   * there is none it takes the CPU, or refuses if a GPU was asked for.
   */
  Backend choose(Host host, Predicate<Build> builds, Listener listener) {
    List<Gpu> gpus = device.among(host.gpus()).stream().filter(this::worthIt).toList();
    if (work == Work.NONE || gpus.isEmpty()) {
      return onCpu(host, builds);
    }
    List<Backend> tried = gpuEngines().stream().map(engine -> onGpu(engine, gpus, host)).toList();
    // The build is asked first, so that no library of an engine that cannot be used is loaded.
    for (Backend backend : tried) {
      if (builds.test(backend.build()) && backend.on(host).obstacle().isEmpty()) {
        return backend;
      }
    }
    List<Obstacle> obstacles =
        tried.stream().flatMap(each -> each.on(host).obstacle(builds).stream()).toList();
    String cause = obstacles.stream().map(Obstacle::cause).collect(Collectors.joining("; "));
    String fixes = obstacles.stream().map(Obstacle::fixOr).distinct().collect(Collectors.joining());
    if (device.insists()) {
      throw device.refused(
          cause,
          fixes
              + "pass --device cpu"
              + (options.engine() == Kind.AUTO ? "" : ", or drop --engine"));
    }
    Backend backend = onCpu(host, builds);
    if (!fixes.isEmpty()) {
      listener.warn(
          Text.format(
              "%s is not used: %s. Fix: %spass --device cpu.", gpus.get(0).name(), cause, fixes));
    }
    return backend;
  }

  /**
   * An engine on this shard's GPU among those that it has code for; on the first, if there are
   * none.
   */
  private Backend onGpu(Kind engine, List<Gpu> gpus, Host host) {
    List<Backend> all =
        gpus.stream()
            .map(
                gpu ->
                    new Backend(new EngineOptions(engine, options.precision()), Optional.of(gpu)))
            .toList();
    List<Backend> suitable =
        all.stream().filter(each -> each.on(host).unsupported().isEmpty()).toList();
    return suitable.isEmpty() ? all.get(0) : suitable.get((shard - 1) % suitable.size());
  }

  /** On a Mac {@code auto} fetches LibTorch only to fine-tune, as the CPU embeds well enough. */
  private boolean worthIt(Gpu gpu) {
    return device.insists()
        || options.torch()
        || work == Work.TRAINS
        || (work == Work.EMBEDS && !gpu.apple());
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
        ? List.of(Kind.TORCH, Kind.DL4J)
        : device.insists() ? List.of(Kind.TORCH) : List.of();
  }

  Backend onCpu(Host host, Predicate<Build> builds) {
    if (work == Work.NONE) {
      return Backend.onCpu(options.torch() ? EngineOptions.DEFAULT : options);
    }
    Backend backend = Backend.onCpu(options);
    Optional<Obstacle> obstacle = backend.on(host).obstacle(builds);
    if (obstacle.isPresent()) {
      throw new BadInputException(
          "--engine torch", obstacle.get().cause(), obstacle.get().fixOr() + "drop --engine");
    }
    return backend;
  }
}
