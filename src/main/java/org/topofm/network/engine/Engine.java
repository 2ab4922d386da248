package org.topofm.network.engine;

import java.util.List;
import org.topofm.topomap.Picture;

/**
 * Runs a network. Several threads may call it at once; each call runs on its caller's thread alone.
 */
interface Engine extends AutoCloseable {
  /** The most pictures that one call takes. */
  int batch();

  /** The pool5 values of each picture. */
  float[][] embed(List<Picture> pictures);

  @Override
  void close();
}
