package org.topofm.study;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.topofm.core.Installation;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.result.report.OutputFiles;
import org.topofm.study.config.Config;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Losses;
import org.topofm.table.extract.Workspace;

/** What a result came from: inputs, settings, versions and time. */
final class Provenance {
  private static final int FORMAT = 1;

  private final Map<String, Long> nanoseconds = new LinkedHashMap<>();
  private final String started = Instant.now().toString();
  private long lastFinish = System.nanoTime();

  /** Adds the time since the last call to a stage. */
  void finished(String stage) {
    long now = System.nanoTime();
    nanoseconds.merge(stage, now - lastFinish, Long::sum);
    lastFinish = now;
  }

  /**
   * Writes it as it now stands.
   *
   * @param losses those of each pipeline
   * @param missing the files that will be missing if it is not written again
   */
  void write(
      Path folder,
      Config config,
      TableBuilder tables,
      Map<String, Losses> losses,
      List<String> missing) {
    Workspace workspace = tables.workspace();
    CheckedCohort data = tables.cohort().data();
    Map<String, Object> all = new HashMap<>();
    all.put("format", FORMAT);
    all.putAll(Installation.release());
    all.put("java", System.getProperty("java.version"));
    all.put("system", Installation.system());
    all.put("started", started);
    all.put("seed", config.seed());
    all.put("threads", workspace.workers().threads());
    Map<String, Double> seconds = new HashMap<>();
    nanoseconds.forEach((stage, time) -> seconds.put(stage, Math.round(time / 1e6) / 1e3));
    all.put("seconds", seconds);
    all.put("missing", missing);
    all.put("computed", workspace.computed());
    all.put("mapsForImportance", workspace.changedMaps());
    all.put("warnings", workspace.warnings());
    all.put("assumptions", tables.cohort().assumptions());
    all.put("config", Map.of("name", config.name(), "text", config.text()));
    all.put("network", tables.encoders().describe());
    all.put("imported", tables.cohort().imports().digests());
    all.put("classes", tables.cohort().design().classes());
    all.put("channels", data.channels());
    all.put("data", data.cohort().source());
    all.put("recordings", data.entries().stream().map(CohortEntry::identify).toList());
    all.put("leftOut", leftOut(data, losses));
    all.put(
        "cleaning",
        losses.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().byClass())));
    all.put("level", data.cohort().level().key());
    all.put(
        "trials",
        losses.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().trialsByClass())));
    all.put("events", data.cohort().eventChoice());
    Json.write(folder.resolve(OutputFiles.PROVENANCE), all);
  }

  private static Map<String, Object> leftOut(CheckedCohort data, Map<String, Losses> losses) {
    Map<String, Map<String, Integer>> segments = new HashMap<>();
    losses.forEach((pipeline, lost) -> segments.put(pipeline, lost.reasons()));
    segments.values().removeIf(Map::isEmpty);
    int most =
        losses.values().stream()
            .mapToInt(
                lost -> lost.recordings().stream().mapToInt(Losses.Loss::droppedSegments).sum())
            .max()
            .orElseThrow();
    Map<String, Object> all = new HashMap<>(Map.of("segments", segments, "segmentCount", most));
    all.putAll(Map.of("recordings", data.cohort().problems(), "channels", data.dead().names()));
    return all;
  }
}
