package org.topofm.map.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.Point;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Montage;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

class HeadTest {
  @TempDir Path folder;

  /** CIE lightness, from sRGB. */
  private static double lightness(int rgb) {
    float[] xyz =
        new Color(rgb).getColorComponents(ColorSpace.getInstance(ColorSpace.CS_CIEXYZ), null);
    return 116 * Math.cbrt(xyz[1]) - 16;
  }

  @Test
  void lightnessRisesEvenly() {
    ColourScale scale = ColourScale.spanning(DoubleStream.of(0, 16));
    double mean = (lightness(scale.of(16)) - lightness(scale.of(0))) / 16;
    for (int step = 0; step < 16; step++) {
      assertThat(lightness(scale.of(step + 1)) - lightness(scale.of(step)))
          .isCloseTo(mean, within(0.3 * mean));
    }
    assertThat(ColourScale.aroundZero(DoubleStream.of(-1, 3)).of(0)).isEqualTo(0xF7F7F7);
  }

  @Test
  void leftFrontalPeakIsDrawnAtTheTopLeft() {
    List<String> names = Electrodes.CLINICAL_19;
    Head head = Head.of(names, Montage.of(names, Map.of()).places()).orElseThrow();
    double[] values =
        head.shown(names, names.stream().mapToDouble(name -> name.equals("F3") ? 1 : 0).toArray());
    ColourScale scale = ColourScale.spanning(Arrays.stream(values));
    BufferedImage image =
        new Drawing(
                Head.WIDTH,
                Head.HEIGHT,
                graphics -> head.paint(graphics, new Point(), "", values, scale))
            .image();
    int[] peak =
        Indices.where(
            image.getWidth() * image.getHeight(),
            at ->
                (image.getRGB(at % image.getWidth(), at / image.getWidth()) & 0xE0E080)
                    == 0xE0E000);
    assertThat(Arrays.stream(peak).boxed())
        .isNotEmpty()
        .allMatch(at -> at % image.getWidth() < Head.WIDTH && at / image.getWidth() < Head.HEIGHT);
  }

  @Test
  void mapsWritesScalpMapsUnderTheUsualNames() throws IOException {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(1, 10, 2, 0, 1));
    Cli.ok("maps", data, "--set activity --style scalp --out", folder.resolve("out"));
    assertThat(ImageIO.read(folder.resolve("out/activity/case/s0001-1.png").toFile()).getHeight())
        .isEqualTo(2 * (Head.HEIGHT + Head.BAR));
    Cli.run("maps", data, "--style scalp --scaling z --out", folder.resolve("z"))
        .refused("own unit");
  }
}
