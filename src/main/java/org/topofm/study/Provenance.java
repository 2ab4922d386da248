package org.topofm.study;

import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.topofm.config.Config;
import org.topofm.core.Installation;

/** What a result came from: inputs, settings, versions and time. */
public final class Provenance {
  private static final int FORMAT = 1;

  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final String started = Instant.now().toString();

  /** Runs a stage and records how long it took. */
  public <T> T timed(String stage, Supplier<T> work) {
    long began = System.nanoTime();
    T result = work.get();
    seconds.merge(stage, Math.round((System.nanoTime() - began) / 1e6) / 1e3, Double::sum);
    return result;
  }

  public void timed(String stage, Runnable work) {
    timed(
        stage,
        () -> {
          work.run();
          return stage;
        });
  }

  public Map<String, Object> describe(Lab lab, Config config) {
    Map<String, Object> all =
        new HashMap<>(
            Map.of(
                "format",
                FORMAT,
                "topofm",
                Installation.version(),
                "java",
                System.getProperty("java.version"),
                "system",
                System.getProperty("os.name") + " " + System.getProperty("os.arch"),
                "started",
                started,
                "seed",
                config.seed(),
                "threads",
                lab.workspace().workers().threads(),
                "seconds",
                seconds,
                "computed",
                lab.workspace().computed(),
                "warnings",
                lab.workspace().warnings()));
    all.putAll(
        Map.of(
            "config",
            Map.of("name", config.name(), "text", config.text()),
            "network",
            lab.networks().describe(),
            "classes",
            lab.roster().classes(),
            "channels",
            lab.data().channels(),
            "data",
            lab.data().cohort().source()));
    all.put(
        "recordings",
        lab.data().entries().stream()
            .map(
                entry ->
                    Map.of(
                        "name",
                        entry.id().name(),
                        "subject",
                        entry.id().subject(),
                        "label",
                        entry.id().label(),
                        "batch",
                        entry.id().batch(),
                        "rate",
                        entry.header().rate(),
                        "samples",
                        entry.header().samples(),
                        "sha256",
                        entry.digest()))
            .toList());
    all.put(
        "leftOut",
        Map.of(
            "recordings",
            lab.data().cohort().problems(),
            "channels",
            lab.data().dead(),
            "segments",
            lab.leftOut(),
            "segmentCount",
            lab.leftOut().values().stream()
                .mapToInt(reasons -> reasons.values().stream().mapToInt(Integer::intValue).sum())
                .max()
                .orElse(0)));
    return all;
  }
}
