package org.topofm.network.engine;

import java.nio.FloatBuffer;
import org.topofm.network.InputScaling;
import org.topofm.topomap.Picture;

/** Draws pictures straight into a network's input tensor, a row at a time. One thread uses it. */
public final class InputWriter {
  public static final int VALUES = 3 * Picture.SIDE * Picture.SIDE;

  private final float[][] tables;
  private final int firstShift;
  private final int[] rgb = new int[Picture.SIDE];
  private final float[] row = new float[3 * Picture.SIDE];

  public InputWriter(InputScaling scaling) {
    tables = new float[][] {scaling.table(0), scaling.table(1), scaling.table(2)};
    firstShift = scaling.bgr() ? 0 : 16;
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
    int channel = planar ? Picture.SIDE : 1;
    for (int y = 0; y < Picture.SIDE; y++) {
      picture.drawRow(y, rgb);
      for (int x = 0, at = 0; x < Picture.SIDE; x++, at += pixel) {
        row[at] = first[(rgb[x] >> firstShift) & 255];
        row[at + channel] = second[(rgb[x] >> 8) & 255];
        row[at + 2 * channel] = third[(rgb[x] >> (16 - firstShift)) & 255];
      }
      if (planar) {
        for (int c = 0; c < 3; c++) {
          target.put(
              index * VALUES + (c * Picture.SIDE + y) * Picture.SIDE,
              row,
              c * Picture.SIDE,
              Picture.SIDE);
        }
      } else {
        target.put(index * VALUES + y * row.length, row);
      }
    }
  }
}
