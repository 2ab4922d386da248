package org.topofm.result.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Json;
import org.topofm.core.io.TextFiles;
import org.topofm.input.cohort.Level;
import org.topofm.input.montage.Layout;
import org.topofm.input.montage.Montage;
import org.topofm.map.topomap.Colours;
import org.topofm.map.topomap.Picture;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.Differences;
import org.topofm.result.analysis.SignalQuality;
import org.topofm.result.analysis.Statistics;
import org.topofm.result.analysis.Views;

/** {@code report.json}: the fields of a {@link ReportContent}'s four parts in one object. */
public final class ReportFile {
  private static final int FORMAT = 6;
  public static final String NAME = "report.json";

  private ReportFile() {}

  static void write(Path folder, ReportContent content) {
    ObjectNode flat = Json.mapper().createObjectNode().put("format", FORMAT);
    Json.mapper().valueToTree(content).forEach(part -> flat.setAll((ObjectNode) part));
    AtomicFile.write(folder.resolve(NAME), out -> out.write(Json.compact(flat).getBytes(UTF_8)));
  }

  /** Reads what a run of this or an earlier release saved in {@code folder}. */
  public static ReportContent read(Path folder) {
    Path file = folder.resolve(NAME);
    if (!Files.exists(file)) {
      throw new BadInputException(
          folder,
          "there is no " + NAME + " here",
          "give the --out folder of a finished 'topofm run'");
    }
    ObjectNode flat = Json.parseVersioned(file, TextFiles.read(file), FORMAT, ObjectNode.class);
    if (flat.path("format").asInt() == 1) {
      upgrade(flat);
    }
    if (flat.path("format").asInt() <= 2) {
      upgradeMaps(file, flat);
    }
    if (flat.path("format").asInt() <= 3) {
      upgradeNames(flat);
      countFamilies(flat.withArrayProperty("comparisons"));
    }
    if (flat.path("format").asInt() <= 4) {
      // There were no trials, and no alignment.
      flat.findParents("bySubject").forEach(each -> ((ObjectNode) each).put("aligned", false));
      flat.path("scores")
          .findParents("subject")
          .forEach(each -> ((ObjectNode) each).put("trial", 0).put("onset", 0));
    }
    if (flat.path("format").asInt() <= 5) {
      flat.findParents("bySubject").forEach(each -> upgradeProtocol((ObjectNode) each));
      flat.findParents("metrics").forEach(result -> ((ObjectNode) result).put("subjects", 0));
      flat.findParents("noisy").forEach(cell -> ((ObjectNode) cell).put("clipped", 0));
    }
    if (!flat.has("curve")) {
      upgradeAnswers(flat);
    }
    String text = flat.toString();
    return new ReportContent(
        Json.parse(file, text, ReportContent.Heading.class),
        Json.parse(file, text, Statistics.class),
        Json.parse(file, text, Views.class),
        Json.parse(file, text, ReportContent.Notes.class));
  }

  /**
   * Up to version 5 nothing was adjusted, a doubt had no remedy, and there were neither learning
   * curves nor pairs of classes.
   */
  private static void upgradeAnswers(ObjectNode flat) {
    flat.putArray("curve");
    flat.putArray("classPairs");
    if (flat.get("differences") instanceof ObjectNode differences) {
      boolean batched =
          flat.path("scores").findValuesAsText("batch").stream().distinct().count() > 1;
      differences.put("batched", batched).putArray("adjusted");
    }
    for (JsonNode control : flat.path("controls")) {
      String first = control.path("finding").asText().replaceFirst("(?<=\\.) .*", "");
      ((ObjectNode) control)
          .putPOJO(
              "lead",
              control.path("status").asText().equals("doubt")
                  ? ControlFinding.Doubt.unmeasured(first, "")
                  : ControlFinding.Doubt.NONE);
    }
  }

  /**
   * Up to version 5 an evaluation kept its protocol's name alone, so the counts are the defaults.
   */
  private static void upgradeProtocol(ObjectNode evaluation) {
    String name = evaluation.path("protocol").asText();
    for (ProtocolKind kind : ProtocolKind.values()) {
      Protocol usual = Protocol.of(kind);
      for (int flags = 0; flags < 4; flags++) {
        Protocol named =
            new Protocol(kind, usual.folds(), 1, usual.test(), flags % 2 == 1, flags > 1);
        if (named.name().equals(name)) {
          evaluation.putPOJO("protocol", named);
        }
      }
    }
    boolean trials = evaluation.path("trials").asBoolean();
    evaluation.putPOJO("unit", trials ? Level.TRIAL : Level.SUBJECT).put("withinSubjects", trials);
  }

  /** Up to version 3 an evaluation was a trial with a flag for deep, and an importance a fall. */
  private static void upgradeNames(ObjectNode flat) {
    flat.findParents("trial").forEach(parent -> rename(parent, "trial", "evaluation"));
    flat.path("importance").forEach(entry -> rename(entry, "fall", "importance"));
    for (JsonNode evaluation : flat.findParents("bySubject")) {
      String pipeline = evaluation.path("pipeline").asText();
      boolean neither =
          pipeline.equals(Evaluation.PICKED)
              || (evaluation.path("weights").asText().startsWith("imported ")
                  && !pipeline.startsWith("handcrafted-"));
      ((ObjectNode) evaluation)
          .put(
              "kind",
              evaluation.path("deep").asBoolean() ? "deep" : neither ? "neither" : "handcrafted");
    }
  }

  /** Up to version 3 a comparison did not say how many its p-value was corrected for. */
  private static void countFamilies(ArrayNode comparisons) {
    Function<JsonNode, String> family =
        pair -> pair.at("/first/protocol").asText() + " " + pair.path("metric").asText();
    List<JsonNode> all = new ArrayList<>();
    comparisons.forEach(all::add);
    Groups.inOrder(all, family)
        .values()
        .forEach(
            related -> related.forEach(pair -> ((ObjectNode) pair).put("family", related.size())));
  }

  private static void rename(JsonNode parent, String from, String to) {
    ((ObjectNode) parent).set(to, ((ObjectNode) parent).remove(from));
  }

  /**
   * One feature as versions 1 and 2 kept it: for each class a mean grid and a sample, both scaled.
   */
  private record Grids(
      String feature,
      Map<String, Integer> cells,
      List<double[][]> means,
      List<double[][]> samples) {
    double[] atElectrodes(double[][] grid) {
      return cells.values().stream()
          .mapToDouble(cell -> grid[cell / Layout.SIDE][cell % Layout.SIDE])
          .toArray();
    }
  }

  /** The mean grids still hold each electrode's mean, so they give scalp maps, though no test. */
  private static void upgradeMaps(Path file, ObjectNode flat) {
    List<Grids> all = List.of(Json.parse(file, flat.path("maps").toString(), Grids[].class));
    List<String> channels = all.isEmpty() ? List.of() : List.copyOf(all.get(0).cells().keySet());
    List<Differences.Feature> features =
        all.stream()
            .map(
                each ->
                    new Differences.Feature(
                        each.feature,
                        "scaled 0 to 1",
                        each.means.stream().map(each::atElectrodes).toList(),
                        List.of()))
            .toList();
    flat.path("importance").forEach(entry -> ((ObjectNode) entry).put("error", Double.NaN));
    flat.putPOJO("differences", Differences.untested(channels, features));
    flat.putPOJO(
        "samples",
        all.stream()
            .map(each -> new Views.Sample(each.feature, Colours.JET, Picture.SIDE, each.samples))
            .toList());
    flat.putPOJO("places", Montage.of(channels, Map.of()).places())
        .putPOJO("quality", SignalQuality.UNKNOWN);
  }

  /**
   * Version 1 marked a deep evaluation by its weights, gave a control a flag of doubt alone, and
   * ended its metrics with the AUC.
   */
  private static void upgrade(ObjectNode flat) {
    flat.putArray("assumptions");
    flat.putArray("batches");
    flat.findParents("subject").forEach(prediction -> ((ObjectNode) prediction).put("batch", ""));
    for (JsonNode result : flat.findParents("metrics")) {
      upgradeMetrics((ObjectNode) result, flat.path("classes").size());
    }
    for (JsonNode evaluation : flat.findParents("bySubject")) {
      ((ObjectNode) evaluation).put("deep", !evaluation.path("weights").asText().isEmpty());
    }
    for (JsonNode control : flat.findParents("doubt")) {
      boolean untested =
          control.path("finding").asText().matches(".*(untested|too low|none to replace).*");
      String status = control.path("doubt").asBoolean() ? "doubt" : untested ? "untested" : "clear";
      ((ObjectNode) control).put("status", status);
    }
  }

  /** The balanced accuracy follows from what was stored; its interval and the rest do not. */
  private static void upgradeMetrics(ObjectNode result, int classes) {
    ArrayNode metrics = result.withArrayProperty("metrics");
    double sensitivity = metrics.path(Metric.SENSITIVITY.position()).path("value").asDouble();
    double specificity = metrics.path(Metric.SPECIFICITY.position()).path("value").asDouble();
    metrics.addPOJO(Estimate.balanced(classes, sensitivity, specificity));
    while (metrics.size() < Metric.values().length) {
      metrics.addPOJO(Estimate.UNKNOWN);
    }
    result.putArray("recalls");
  }
}
