package org.topofm.map.topomap;

import java.util.stream.Stream;
import org.topofm.core.math.Floats;

/** One way to draw a feature's channel values. {@link MapOptions#renderer} picks it. */
public interface Renderer {
  /** A square of values, nose up, from one value a channel. */
  double[][] grid(double[] values);

  Colours colours();

  /**
   * Every setting that the pixels depend on, but the side. It is part of the embeddings' cache key.
   */
  String key();

  /** The grid of each plane, one below the other, from the values of each in turn. */
  default double[][] grids(double[] values) {
    return Stream.of(Floats.rows(values, colours().planes()))
        .map(this::grid)
        .flatMap(Stream::of)
        .toArray(double[][]::new);
  }

  /** Draws values from 0 to 1 as a square of {@code side} pixels. */
  default Picture draw(double[] scaled, int side) {
    return colours().picture(grids(scaled), side);
  }
}
