package org.topofm.study.bundle;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.topofm.core.Groups;
import org.topofm.core.io.Json;
import org.topofm.feature.Column;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.TrialOptions;
import org.topofm.input.cohort.Level;
import org.topofm.input.recording.EventChoice;
import org.topofm.map.topomap.MapStyle;
import org.topofm.map.topomap.Norms;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.learn.step.RowTransform;
import org.topofm.model.learn.step.Standardisation;
import org.topofm.model.pipeline.Network;
import org.topofm.network.ResNetLayer;

/** Brings the JSON of an older bundle to the present layout, with the same predictions. */
final class BundleUpgrade {
  private BundleUpgrade() {}

  static void toPresent(ObjectNode index) {
    int format = index.path("format").asInt();
    if (format <= 1) {
      fromVersion1(index);
    }
    if (format <= 2) {
      fromVersion2(index);
    }
    if (format <= 3) {
      fromVersion3(index);
    }
    if (format <= 4) {
      fromVersion4(index);
    }
    if (format <= 5) {
      fromVersion5(index);
    }
    index.withArrayProperty("covariates");
  }

  /**
   * Events always gave the classes, a flat reference was left out, and the network stood beside the
   * recipe.
   */
  private static void fromVersion5(ObjectNode index) {
    index.put("level", (index.at("/events/classes").isEmpty() ? Level.SUBJECT : Level.TRIAL).key());
    index.withObject("/recipe/signal/cleaning").put("reference", "");
    index.putArray("fits");
    JsonNode network = index.at("/networks/0");
    index
        .withObject("/recipe")
        .set("network", network.isObject() ? network : Json.mapper().valueToTree(Network.DEFAULT));
  }

  /** There were no trials, and every embedding was a mean over the whole picture. */
  private static void fromVersion4(ObjectNode index) {
    index.path("networks").forEach(each -> ((ObjectNode) each).put("pooling", 1));
    index
        .withObject("/recipe/signal")
        .set("trials", Json.mapper().valueToTree(TrialOptions.DEFAULT));
    index.set("events", Json.mapper().valueToTree(EventChoice.NONE));
  }

  /**
   * A scaled block took every channel, whether its maps showed it or not, and no means were kept.
   */
  private static void fromVersion3(ObjectNode index) {
    index.putObject("means");
    for (JsonNode part : index.path("parts")) {
      if (part.path("kind").asText().equals("scaled")) {
        ((ObjectNode) part).put("kind", "scaled-channels");
      }
    }
  }

  /** Every map was the paper's, and was read from the last stage. */
  private static void fromVersion2(ObjectNode index) {
    index.withObject("/recipe/maps").set("style", Json.mapper().valueToTree(MapStyle.PAPER));
    index.withObject("/recipe/maps").set("norms", Json.mapper().valueToTree(Norms.NONE));
    index
        .path("parts")
        .forEach(
            part ->
                ((ObjectNode) part)
                    .put("kind", part.path("deep").asBoolean() ? "deep" : "handcrafted"));
    index
        .path("networks")
        .forEach(each -> ((ObjectNode) each).put("stage", ResNetLayer.LAST_STAGE).put("layer", ""));
  }

  private static void fromVersion1(ObjectNode index) {
    // A single step chose the columns and standardised them.
    index
        .putArray("steps")
        .add(index.withObjectProperty("transform").put("kind", "standardisation"));
    index.withObject("/recipe/signal").set("cleaning", Json.mapper().valueToTree(Cleaning.NONE));
    for (JsonNode scorer : index.at("/model/scorers")) {
      if (scorer.path("kind").asText().equals("knn")) {
        ArrayNode votes = ((ObjectNode) scorer).putArray("votes");
        scorer.path("y").forEach(neighbour -> votes.add(1.0));
      }
    }
    for (JsonNode score : index.at("/card/scores")) {
      Estimate balanced =
          Estimate.balanced(
              index.path("classes").size(),
              score.at("/sensitivity/value").asDouble(),
              score.at("/specificity/value").asDouble());
      ((ObjectNode) score).set("balancedAccuracy", Json.mapper().valueToTree(balanced));
      ((ObjectNode) score).putArray("recalls");
    }
  }

  /**
   * A bundle before version 4 kept no means, but its standardisation has those of each covariance
   * from which no column was dropped. Features of one channel stay as that release predicted them.
   */
  static Map<String, double[]> covarianceMeans(Bundle bundle, List<Column> columns) {
    Map<String, double[]> means = new HashMap<>();
    if (bundle.steps().get(bundle.steps().size() - 1) instanceof Standardisation last) {
      int[] kept = RowTransform.columnsOf(bundle.steps());
      List<Integer> pairs =
          IntStream.range(0, columns.size())
              .filter(c -> columns.get(c).channels().size() == 2)
              .boxed()
              .toList();
      Groups.inOrder(pairs, c -> columns.get(c).feature())
          .forEach(
              (feature, wanted) -> {
                int[] places =
                    wanted.stream().mapToInt(c -> Arrays.binarySearch(kept, c)).toArray();
                if (Arrays.stream(places).allMatch(place -> place >= 0)) {
                  means.put(
                      feature,
                      Arrays.stream(places).mapToDouble(place -> last.mean()[place]).toArray());
                }
              });
    }
    return means;
  }
}
