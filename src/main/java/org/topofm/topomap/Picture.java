package org.topofm.topomap;

import java.awt.image.BufferedImage;

/** A 224x224 image that is drawn only when it is needed. */
public interface Picture {
  int SIDE = 224;

  /** Writes row {@code y} as {@code 0xRRGGBB} values. */
  void drawRow(int y, int[] rgb);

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
