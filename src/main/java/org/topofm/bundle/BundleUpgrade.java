package org.topofm.bundle;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.topofm.core.io.Json;
import org.topofm.evaluate.Estimate;
import org.topofm.network.ResNetLayer;
import org.topofm.signal.Cleaning;
import org.topofm.topomap.MapStyle;
import org.topofm.topomap.Norms;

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
  }

  /** A scaled block took every channel, whether its maps showed it or not. */
  private static void fromVersion3(ObjectNode index) {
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
}
