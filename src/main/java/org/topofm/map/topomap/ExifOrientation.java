package org.topofm.map.topomap;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.metadata.exif.ExifDirectoryBase;
import com.drew.metadata.exif.ExifIFD0Directory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** How a viewer turns an image before it shows it, by EXIF's codes 1 to 8. */
record ExifOrientation(int code) {
  static ExifOrientation of(Path file) {
    try {
      ExifIFD0Directory tags =
          ImageMetadataReader.readMetadata(file.toFile())
              .getFirstDirectoryOfType(ExifIFD0Directory.class);
      Integer code = tags == null ? null : tags.getInteger(ExifDirectoryBase.TAG_ORIENTATION);
      return new ExifOrientation(code == null || code < 1 || code > 8 ? 1 : code);
    } catch (ImageProcessingException | IOException | RuntimeException e) {
      // The pixels were read, and a viewer too shows them as they are.
      return new ExifOrientation(1);
    }
  }

  /** Whether the stored rows are shown as columns. */
  boolean swaps() {
    return code > 4;
  }

  /** The stored pixels as they are shown, at the width and height that they then have. */
  int[] apply(int[] stored, int width, int height) {
    boolean fromRight = List.of(2, 3, 6, 7).contains(code);
    boolean fromBelow = List.of(3, 4, 7, 8).contains(code);
    return code == 1
        ? stored
        : IntStream.range(0, stored.length)
            .map(
                i -> {
                  int x = fromRight ? width - 1 - i % width : i % width;
                  int y = fromBelow ? height - 1 - i / width : i / width;
                  return stored[swaps() ? x * height + y : y * width + x];
                })
            .toArray();
  }
}
