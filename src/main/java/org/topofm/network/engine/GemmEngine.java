package org.topofm.network.engine;

import java.util.List;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNet;
import org.topofm.network.gemm.GemmNetwork;

/** The dl4j engine's float32 path on a CPU. */
final class GemmEngine implements Engine {
  /** The last stage's weights are read once a batch, so it takes many pictures to be worth that. */
  private static final int BATCH = 32;

  private final int batch;
  private final GemmNetwork network;
  private final Pooling pooling;

  GemmEngine(ResNet net, InputScaling scaling) {
    batch = Math.min(BATCH, Engine.batchOf(BATCH, net.side()));
    network = new GemmNetwork(net, scaling, batch);
    pooling = Pooling.of(net, true);
  }

  @Override
  public int batch() {
    return batch;
  }

  @Override
  public float[][] embed(List<Picture> pictures) {
    return pooling.rows(network.activations(pictures));
  }

  @Override
  public void close() {
    network.close();
  }
}
