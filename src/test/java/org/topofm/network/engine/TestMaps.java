package org.topofm.network.engine;

import java.util.List;
import org.topofm.core.Workers;
import org.topofm.map.topomap.Picture;
import org.topofm.network.weights.Weights;

/** A few synthetic maps, and a short way to embed them. */
public final class TestMaps {
  public static final List<Picture> MAPS = Int8Graph.syntheticMaps(11, 9, 224);

  private TestMaps() {}

  public static List<Picture> of(int count, int side) {
    return Int8Graph.syntheticMaps(count, 1, side);
  }

  public static float[][] embed(
      Weights weights, String engine, String precision, int threads, List<Picture> pictures) {
    try (ResNetEncoder encoder =
        new ResNetEncoder(weights, EngineOptions.parse(engine, precision))) {
      return encoder.embed(pictures.size(), pictures::get, new Workers(threads), steps -> {});
    }
  }
}
