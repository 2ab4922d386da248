package org.topofm.map.topomap;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.topofm.core.BadInputException;

/** Reads image files as network input, and writes PNG. */
public final class Images {
  public static final List<String> EXTENSIONS =
      List.of("png", "jpg", "jpeg", "tif", "tiff", "bmp", "webp", "gif");
  private static final long MOST_PIXELS = 50_000_000;

  static {
    ImageIO.setUseCache(false);
  }

  private Images() {}

  public static byte[] png(BufferedImage image) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads an image over a white ground. A square of {@code side} pixels is taken as it is. Any
   * other is scaled until its shorter side is {@code shorterSide / 224} times that, and cropped to
   * the middle.
   */
  public static Picture read(Path file, int shorterSide, int side) {
    BufferedImage image = decode(file);
    int width = image.getWidth();
    int height = image.getHeight();
    double wanted = shorterSide * ((double) side / Picture.SIDE);
    double step = width == side && height == side ? 1 : Math.min(width, height) / wanted;
    int[] narrow = shrink(pixels(image), width, height, step, side);
    int[] square = shrink(narrow, height, side, step, side);
    return (y, rgb) -> System.arraycopy(square, y * side, rgb, 0, side);
  }

  private static BufferedImage decode(Path file) {
    BadInputException.requireFile(file);
    String fix = "save it again as PNG, JPEG, TIFF, BMP or WebP";
    try (ImageInputStream in = new FileImageInputStream(file.toFile())) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new BadInputException(file, "not an image", fix);
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in);
        if ((long) reader.getWidth(0) * reader.getHeight(0) > MOST_PIXELS) {
          throw new BadInputException(
              file,
              reader.getWidth(0)
                  + " x "
                  + reader.getHeight(0)
                  + " pixels are above the limit of 50 million",
              "scale it down");
        }
        // The JPEG decoder fills a missing end with grey, and only warns.
        reader.addIIOReadWarningListener(
            (source, warning) -> {
              if (warning.matches("(?i).*(truncated|premature).*")) {
                throw new BadInputException(file, "the image is cut off", fix);
              }
            });
        return reader.read(0);
      } finally {
        reader.dispose();
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(file, "the image is damaged or cut off", fix);
    }
  }

  private static int[] pixels(BufferedImage image) {
    int width = image.getWidth();
    int[] pixels = new int[width * image.getHeight()];
    ColorModel model = image.getColorModel();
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
    for (int i = 0; i < pixels.length; i++) {
      int alpha = pixels[i] >>> 24;
      int mixed = 0;
      for (int shift = 0; shift < 24; shift += 8) {
        mixed |=
            ((((pixels[i] >> shift) & 255) * alpha + 255 * (255 - alpha) + 127) / 255) << shift;
      }
      pixels[i] = mixed;
    }
    return pixels;
  }

  /**
   * Resamples the middle of each row to {@code side} pixels with a triangle filter, and returns the
   * result transposed.
   */
  private static int[] shrink(int[] pixels, int width, int height, double step, int side) {
    int[] result = new int[side * height];
    double reach = Math.max(1, step);
    for (int x = 0; x < side; x++) {
      double centre = width / 2.0 + (x + 0.5 - side / 2.0) * step - 0.5;
      for (int y = 0; y < height; y++) {
        double[] sums = new double[4];
        for (int i = (int) Math.max(0, Math.ceil(centre - reach));
            i <= Math.min(width - 1, centre + reach);
            i++) {
          double weight = 1 - Math.abs(i - centre) / reach;
          for (int c = 0; c < 3; c++) {
            sums[c] += weight * ((pixels[y * width + i] >> (8 * c)) & 255);
          }
          sums[3] += weight;
        }
        for (int c = 0; c < 3; c++) {
          result[x * height + y] |= (int) Math.round(sums[c] / sums[3]) << (8 * c);
        }
      }
    }
    return result;
  }
}
