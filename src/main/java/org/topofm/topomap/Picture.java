package org.topofm.topomap;

import java.awt.image.BufferedImage;

/** A square image that is drawn only when it is needed. */
public interface Picture {
  /** The side of the papers' maps and of ResNet-18's input. */
  int SIDE = 224;

  /** Writes row {@code y} as {@code 0xRRGGBB} values. */
  void drawRow(int y, int[] rgb);

  /** A picture of {@link #SIDE} pixels as an image. */
  default BufferedImage image() {
    BufferedImage image = new BufferedImage(SIDE, SIDE, BufferedImage.TYPE_INT_RGB);
    int[] row = new int[SIDE];
    for (int y = 0; y < SIDE; y++) {
      drawRow(y, row);
      image.getRaster().setDataElements(0, y, SIDE, 1, row);
    }
    return image;
  }
}
