package org.topofm.network.engine;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.topofm.map.topomap.Picture;

/** An engine for some stages of the network, as fine-tuning needs. Values are in NHWC order. */
public interface StagedEngine extends Engine {
  /** The last stage's output for each picture. */
  float[][] activations(List<Picture> pictures);

  /** The embeddings of {@code count} inputs to the first stage, which {@code fill} writes. */
  float[][] embed(int count, Consumer<FloatBuffer> fill);
}
