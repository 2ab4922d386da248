package org.topofm.network.engine;

import java.util.List;
import org.topofm.map.topomap.Picture;

/**
 * Runs a network. Several threads may call it at once; each call runs on its caller's thread alone.
 */
public interface Engine extends AutoCloseable {
  /** The most pictures that one call takes. */
  int batch();

  /** As many pictures of a side as have the pixels of {@code usual} at 224, and at least one. */
  static int batchOf(int usual, int side) {
    return Math.max(1, usual * Picture.SIDE * Picture.SIDE / (side * side));
  }

  /** The embedding of each picture. */
  float[][] embed(List<Picture> pictures);

  @Override
  void close();
}
