package org.topofm.map.topomap;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.core.Listener;

/** Turns a decoded image of any depth into {@code 0xRRGGBB} values over a white ground. */
final class Pixels {
  private Pixels() {}

  static int[] of(BufferedImage image, Path file, Listener listener) {
    int width = image.getWidth();
    int[] pixels = new int[width * image.getHeight()];
    ColorModel model = image.getColorModel();
    int type = image.getRaster().getTransferType();
    if (floating(type)
        || (model instanceof ComponentColorModel
            && (type == DataBuffer.TYPE_INT || type == DataBuffer.TYPE_SHORT))) {
      return unbounded(image, file, listener);
    }
    if (model.getNumColorComponents() == 1 && !(model instanceof IndexColorModel)) {
      // getRGB takes grey for linear light and brightens it, which no other image tool does.
      Object element = null;
      for (int i = 0; i < pixels.length; i++) {
        element = image.getRaster().getDataElements(i % width, i / width, element);
        int grey =
            Math.max(
                0,
                Math.min(
                    255, Math.round(255 * model.getNormalizedComponents(element, null, 0)[0])));
        pixels[i] = (model.getAlpha(element) << 24) | (grey * 0x010101);
      }
    } else {
      image.getRGB(0, 0, width, image.getHeight(), pixels, 0, width);
    }
    Arrays.setAll(pixels, i -> overWhite(pixels[i]));
    return pixels;
  }

  static boolean floating(int type) {
    return type == DataBuffer.TYPE_FLOAT || type == DataBuffer.TYPE_DOUBLE;
  }

  private static int overWhite(int pixel) {
    int alpha = pixel >>> 24;
    int mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      mixed |= ((((pixel >> shift) & 255) * alpha + 255 * (255 - alpha) + 127) / 255) << shift;
    }
    return mixed;
  }

  /**
   * Floats and signed or 32-bit numbers have no set white. It is 1 or 255 if the values fit, and
   * else they are stretched. NaN is white.
   */
  private static int[] unbounded(BufferedImage image, Path file, Listener listener) {
    int colours = image.getColorModel().getNumColorComponents() < 3 ? 1 : 3;
    List<double[]> bands =
        IntStream.range(0, colours)
            .mapToObj(
                band ->
                    image
                        .getRaster()
                        .getSamples(
                            0, 0, image.getWidth(), image.getHeight(), band, (double[]) null))
            .toList();
    DoubleSummaryStatistics range =
        bands.stream().flatMapToDouble(Arrays::stream).filter(Double::isFinite).summaryStatistics();
    boolean fits =
        range.getMin() >= 0
            && range.getMax() <= 255
            && (range.getMax() <= 1 ? range.getMax() > 0.1 : range.getMax() > 25);
    double black = fits ? 0 : range.getMin();
    double white = !fits ? range.getMax() : range.getMax() <= 1 ? 1 : 255;
    if (!fits) {
      listener.warn(
          "Some images of floating-point or 32-bit values, such as those in "
              + file.toAbsolutePath().getParent()
              + ", fill neither 0 to 1 nor 0 to 255. Each is stretched from its least value to its"
              + " greatest, so their levels do not compare.");
    }
    return IntStream.range(0, bands.get(0).length)
        .map(
            i -> {
              int pixel = 0;
              for (int c = 0; c < 3; c++) {
                double value = bands.get(c % colours)[i];
                pixel =
                    (pixel << 8)
                        | (Double.isFinite(value)
                            ? (int) Math.round(255 * (value - black) / (white - black))
                            : 255);
              }
              return pixel;
            })
        .toArray();
  }
}
