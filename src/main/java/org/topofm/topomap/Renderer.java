package org.topofm.topomap;

/** One way to draw a feature's channel values. {@link MapOptions#renderer} picks it. */
public interface Renderer {
  /** A square of values, nose up, from one value a channel. */
  double[][] grid(double[] values);

  Colours colours();

  /**
   * Every setting that the pixels depend on, but the side. It is part of the embeddings' cache key.
   */
  String key();

  /** Draws values from 0 to 1 as a square of {@code side} pixels. */
  default Picture draw(double[] scaled, int side) {
    return new GridPicture(grid(scaled), side, colours());
  }
}
