package org.topofm.map.topomap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Layout;
import org.topofm.support.Cli;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class MapTest {
  @TempDir Path folder;

  private static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, 224, 224, null, 0, 224);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mobility", "higuchi"})
  void gridsAndMapsEqualTheIndependentOnes(String feature) throws IOException {
    Map<String, String> row =
        Tables.row(Shared.path("expected/v10p-features.csv"), "filtered-5s", "0", feature);
    double[][] values = {
      Electrodes.CLINICAL_19.stream().map(row::get).mapToDouble(Double::parseDouble).toArray()
    };
    double[] expected =
        Text.split(
                Files.readString(Shared.path("expected/v10p-0-" + feature + "-grid.csv")), "[,\\s]")
            .stream()
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(
            Arrays.stream(
                    Layout.of("clinical-19")
                        .grid(
                            Electrodes.CLINICAL_19,
                            MapOptions.DEFAULT.scale(feature, List.of(), values)[0]))
                .flatMapToDouble(Arrays::stream)
                .toArray())
        .containsExactly(expected, within(1e-7));
    Cli.ok("maps", Shared.recording(), "--cache none --set", feature, "--out", folder);
    assertThat(pixels(ImageIO.read(folder.resolve(feature + "/ADHD/v10p-0.png").toFile())))
        .isEqualTo(
            pixels(ImageIO.read(Shared.path("expected/v10p-0-" + feature + ".png").toFile())));
  }

  @Test
  void layoutsAgreeAndZeroCountsAsValue() {
    assertThat(Layout.of("full").cells())
        .hasSize(61)
        .containsAllEntriesOf(Layout.of("paper-30").cells());
    assertThat(Layout.of("paper-30").cells())
        .hasSize(30)
        .containsAllEntriesOf(Layout.of("clinical-19").cells());
    assertThat(Layout.of("full").grid(List.of("Fp1", "Fp2"), new double[] {0, 1})[0])
        .containsExactly(0, 0, 0, 0, 0.5, 1, 1, 1, 1);
    assertThat(List.of(Colours.JET.of(0), Colours.JET.of(0.499), Colours.JET.of(1)))
        .containsExactly(0x000083, 0x80FF80, 0x800000);
  }

  @Test
  void theThreeScalings() {
    double[][] rows = {{1, 10}, {}, {10, 100}};
    Layout layout = Layout.of("full");
    assertThat(MapOptions.DEFAULT.scale("f", List.of(), rows))
        .isDeepEqualTo(new double[][] {{0, 1}, {}, {0, 1}});
    assertThat(
            new MapOptions(layout, Scaling.RECORDING, Map.of(), MapStyle.PAPER)
                .scale("f", List.of(), rows)[0])
        .containsExactly(0, 9 / 99.0);
    assertThat(
            new MapOptions(
                    layout,
                    Scaling.FIXED,
                    Map.of("f", MapOptions.Range.parse("", "2:50:log")),
                    MapStyle.PAPER)
                .scale("f", List.of(), rows)[2])
        .containsExactly(new double[] {0.5, 1}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "png,10,808080",
    "png,11,808080",
    "tiff,11,808080",
    "bmp,5,808080",
    "jpg,5,808080",
    "png,2,bfbfbf"
  })
  void imagesOfAnyKindKeepTheirLevels(String format, int type, String colour) throws IOException {
    BufferedImage image = new BufferedImage(300, 500, type);
    int[] samples = new int[300 * 500 * image.getRaster().getNumBands()];
    Arrays.fill(samples, type == BufferedImage.TYPE_USHORT_GRAY ? 0x8080 : 0x80);
    image.getRaster().setPixels(0, 0, 300, 500, samples);
    assertThat(ImageIO.write(image, format, folder.resolve("i").toFile())).isTrue();
    assertThat(pixels(Images.read(folder.resolve("i"), 256, 224, Listener.LOG).image(224)))
        .containsOnly(0xFF000000 | Integer.parseInt(colour, 16));
  }

  @Test
  void oversizedAndCutImagesAreRefused() {
    byte[] png = Images.png(new GridPicture(new double[9][9], 224, Colours.JET).image(224));
    assertThatThrownBy(
            () ->
                Images.read(
                    Writers.bytes(folder.resolve("cut.png"), Arrays.copyOf(png, png.length / 2)),
                    224,
                    224,
                    Listener.LOG))
        .hasMessageContaining("cut off");
    ByteBuffer.wrap(png).putInt(16, 30_000).putInt(20, 30_000);
    assertThatThrownBy(
            () ->
                Images.read(Writers.bytes(folder.resolve("big.png"), png), 224, 224, Listener.LOG))
        .hasMessageContaining("30000 x 30000");
  }
}
