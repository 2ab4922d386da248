package org.topofm.topomap;

/** One way to draw a feature's channel values. {@link MapOptions#renderer} picks it. */
public interface Renderer {
  /** Draws values from 0 to 1, one a channel, as a square of {@code side} pixels. */
  Picture draw(double[] scaled, int side);

  /** Every setting that the pixels depend on. It is part of the embeddings' cache key. */
  String key();
}
