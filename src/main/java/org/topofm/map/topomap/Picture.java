package org.topofm.map.topomap;

import java.awt.image.BufferedImage;

/** A square image that is drawn only when it is needed. */
public interface Picture {
  /** The side of the papers' maps, and of the images that ResNet-18 was trained on. */
  int SIDE = 224;

  /** Writes row {@code y} as {@code 0xRRGGBB} values. */
  void drawRow(int y, int[] rgb);

  /** The picture, whose side is given, as an image. */
  default BufferedImage image(int side) {
    BufferedImage image = new BufferedImage(side, side, BufferedImage.TYPE_INT_RGB);
    int[] row = new int[side];
    for (int y = 0; y < side; y++) {
      drawRow(y, row);
      image.getRaster().setDataElements(0, y, side, 1, row);
    }
    return image;
  }
}
