package org.topofm.network.engine;

import java.nio.FloatBuffer;
import java.util.List;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;

/** Draws pictures straight into a network's input tensor, a row at a time. One thread uses it. */
public final class InputWriter {
  private final float[][] tables;
  private final int firstShift;
  private final int side;
  private final int[] rgb;
  private final float[] row;

  public InputWriter(InputScaling scaling, int side) {
    this.side = side;
    tables = new float[][] {scaling.table(0), scaling.table(1), scaling.table(2)};
    firstShift = scaling.bgr() ? 0 : 16;
    rgb = new int[side];
    row = new float[3 * side];
  }

  /**
   * Writes one value a pixel, for a model of grey images: the first channel's of the pixel's luma.
   */
  void writeGrey(Picture picture, FloatBuffer target, int index) {
    for (int y = 0; y < side; y++) {
      picture.drawRow(y, rgb);
      for (int x = 0; x < side; x++) {
        int luma =
            299 * ((rgb[x] >> 16) & 255) + 587 * ((rgb[x] >> 8) & 255) + 114 * (rgb[x] & 255);
        row[x] = tables[0][(luma + 500) / 1000];
      }
      target.put((index * side + y) * side, row, 0, side);
    }
  }

  /** How many values a picture takes. */
  public int values() {
    return 3 * side * side;
  }

  /**
   * Writes image number {@code index} of a batch, with the channel as the fastest index or, if
   * {@code planar}, the slowest.
   */
  public void write(Picture picture, FloatBuffer target, int index, boolean planar) {
    float[] first = tables[0];
    float[] second = tables[1];
    float[] third = tables[2];
    int pixel = planar ? 1 : 3;
    int channel = planar ? side : 1;
    for (int y = 0; y < side; y++) {
      picture.drawRow(y, rgb);
      for (int x = 0, at = 0; x < side; x++, at += pixel) {
        row[at] = first[(rgb[x] >> firstShift) & 255];
        row[at + channel] = second[(rgb[x] >> 8) & 255];
        row[at + 2 * channel] = third[(rgb[x] >> (16 - firstShift)) & 255];
      }
      if (planar) {
        for (int c = 0; c < 3; c++) {
          target.put(index * values() + (c * side + y) * side, row, c * side, side);
        }
      } else {
        target.put(index * values() + y * row.length, row);
      }
    }
  }

  /** Writes a batch from the start of {@code target}, in NHWC order. */
  public void write(List<Picture> pictures, FloatBuffer target) {
    for (int i = 0; i < pictures.size(); i++) {
      write(pictures.get(i), target, i, false);
    }
  }
}
