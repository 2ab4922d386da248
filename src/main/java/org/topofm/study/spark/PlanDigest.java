package org.topofm.study.spark;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
import org.topofm.model.learn.step.ChannelRanking;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.train.TuningOptions;

/**
 * The digest by which a job knows a Parquet folder for its own. Folders of version 1 hold it, so
 * these fields and their order never change; a new setting may join only when it is switched on.
 */
final class PlanDigest {
  private PlanDigest() {}

  static String of(SparkTasks.Plan plan) {
    ObjectNode root = Json.mapper().createObjectNode();
    ArrayNode pipelines = root.putArray("pipelines");
    plan.pipelines().forEach(pipeline -> describe(pipeline, pipelines.addObject()));
    root.putPOJO("channels", plan.channels()).put("weights", plan.weights());
    // The engines agree in float32, and auto counts as the default of the earlier releases.
    EngineOptions asked = plan.engine();
    boolean usual =
        asked.engine() == EngineOptions.Kind.AUTO || (asked.torch() && !asked.bfloat16());
    EngineOptions engine =
        usual ? new EngineOptions(EngineOptions.Kind.DL4J, asked.precision()) : asked;
    return new Digest().add(Json.compact(root.putPOJO("engine", engine))).hex();
  }

  private static void describe(Inputs.Block block, ObjectNode node) {
    node.put("deep", block.deep())
        .putPOJO("features", block.features())
        .put("weight", block.weight());
    if (!block.deep() && block.kind() != Inputs.Block.Kind.HANDCRAFTED) {
      node.put("kind", block.kind().key());
    }
  }

  private static void describe(Pipeline pipeline, ObjectNode node) {
    Inputs inputs = pipeline.inputs();
    Recipe recipe = inputs.recipe();
    Learning learning = pipeline.learning();
    ChannelRanking ranking = learning.ranking();
    ArrayNode parts = node.put("name", pipeline.name()).putArray("parts");
    inputs.blocks().forEach(block -> describe(block, parts.addObject()));
    node.putPOJO("signal", recipe.signal().digestFields()).putPOJO("features", recipe.features());
    node.putPOJO("maps", recipe.maps().digestFields()).putPOJO("channels", recipe.channels());
    node.put("ranking", ranking == null ? "" : ranking.measure().key());
    node.put("top", ranking == null ? 0 : ranking.top()).putPOJO("selection", learning.selection());
    node.putPOJO("classifiers", learning.classifiers()).putPOJO("protocols", pipeline.protocols());
    node.put("calibrate", learning.calibrated()).put("untrained", recipe.network().untrained());
    if (recipe.network().stage() != Network.DEFAULT.stage()) {
      node.put("stage", recipe.network().stage());
    }
    if (recipe.network().pooling() > 1) {
      node.put("pooling", recipe.network().pooling());
    }
    List<ObjectNode> tuning = inputs.finetune().stream().map(TuningOptions::digestFields).toList();
    node.putPOJO("finetune", tuning.size() > 1 ? tuning : tuning.stream().findFirst().orElse(null));
  }
}
