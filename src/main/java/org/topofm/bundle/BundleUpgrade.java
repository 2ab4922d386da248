package org.topofm.bundle;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.topofm.core.io.Json;
import org.topofm.evaluate.Estimate;
import org.topofm.signal.Cleaning;

/** Brings the JSON of an older bundle to the present layout, with the same predictions. */
final class BundleUpgrade {
  private BundleUpgrade() {}

  static void fromVersion1(ObjectNode index) {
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
