package org.topofm.map.topomap;

import java.awt.image.BufferedImage;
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
import org.topofm.core.Listener;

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
  public static Picture read(Path file, int shorterSide, int side, Listener listener) {
    BufferedImage image = decode(file);
    ExifOrientation turn = ExifOrientation.of(file);
    int width = turn.swaps() ? image.getHeight() : image.getWidth();
    int height = turn.swaps() ? image.getWidth() : image.getHeight();
    double wanted = shorterSide * ((double) side / Picture.SIDE);
    double step = width == side && height == side ? 1 : Math.min(width, height) / wanted;
    int[] shown = turn.apply(Pixels.of(image, file, listener), width, height);
    int[] narrow = shrink(shown, width, height, step, side);
    int[] square = shrink(narrow, height, side, step, side);
    return (y, rgb) -> System.arraycopy(square, y * side, rgb, 0, side);
  }

  /**
   * The first reader, on its input. For a TIFF of floats it is the last, Java's own, as
   * TwelveMonkeys clamps them to 0..1.
   */
  private static ImageReader suited(Iterator<ImageReader> readers, ImageInputStream in)
      throws IOException {
    ImageReader reader = readers.next();
    reader.setInput(in);
    if (readers.hasNext()
        && reader.getFormatName().matches("(?i)tiff?")
        && Pixels.floating(reader.getRawImageType(0).getSampleModel().getDataType())) {
      reader.dispose();
      in.seek(0);
      return suited(readers, in);
    }
    return reader;
  }

  private static BufferedImage decode(Path file) {
    BadInputException.requireFile(file);
    String fix = "save it again as PNG, JPEG, TIFF, BMP or WebP";
    try (ImageInputStream in = new FileImageInputStream(file.toFile())) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new BadInputException(file, "not an image", fix);
      }
      ImageReader reader = suited(readers, in);
      try {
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
