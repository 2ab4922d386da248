package org.topofm.map.topomap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.support.Heard;

/** The samples are four flat quarters, which Pillow saved in each form. */
class ImagesTest {
  private final Heard heard = new Heard();

  private void assertQuarters(String name, int tolerance, int... expected) {
    BufferedImage image =
        Images.read(Path.of("src/test/resources/org/topofm/map", name), 224, 16, heard).image(16);
    for (int quarter = 0; quarter < 4; quarter++) {
      for (int shift = 0; shift < 24; shift += 8) {
        assertThat(image.getRGB(2 + 11 * (quarter % 2), 2 + 11 * (quarter / 2)) >> shift & 255)
            .as("quarter %d", quarter)
            .isCloseTo(expected[quarter] >> shift & 255, within(tolerance));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "quarters-lossless.webp, 0",
    "quarters.webp, 20",
    "quarters-cmyk.jpg, 4",
    "quarters-cmyk.tif, 1",
    "turned-2.jpg, 4",
    "turned-3.jpg, 4",
    "turned-4.png, 0",
    "turned-5.tif, 0",
    "turned-6.jpg, 4",
    "turned-7.webp, 0",
    "turned-8.png, 0"
  })
  void coloursLieWhereAViewerShowsThem(String name, int tolerance) {
    assertQuarters(name, tolerance, 0xC82828, 0x28C828, 0x2828C8, 0xE6E6E6);
  }

  @ParameterizedTest
  @CsvSource({
    "float-to-1.tif, 0",
    "float-to-255.tif, 0",
    "uint16.tif, 0",
    "float-signed.tif, 1",
    "int32.tif, 1"
  })
  void deepGreysKeepTheirPictureAndSayIfTheyAreStretched(String name, int warnings) {
    assertQuarters(name, 1, 0, 0x555555, 0xAAAAAA, 0xFFFFFF);
    assertThat(heard.warnings()).hasSize(warnings);
  }
}
