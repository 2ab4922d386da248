package org.topofm.map.topomap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.io.TextFiles;
import org.topofm.core.math.Floats;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Layout;
import org.topofm.input.montage.Montage;
import org.topofm.input.montage.Position;
import org.topofm.input.montage.Scalp;
import org.topofm.model.pipeline.NormsFile;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Recipe;
import org.topofm.support.Writers;

class MapStyleTest {
  private static final List<String> CHANNELS = Electrodes.CLINICAL_19;
  private static final Montage MONTAGE = Montage.of(CHANNELS, Map.of());

  @TempDir Path folder;

  private static MapStyle style(String colours, int size, String interpolation) {
    return new MapStyle(
        Keyed.parse("", "", colours, Colours.class),
        size,
        Keyed.parse("", "", interpolation, Interpolation.class),
        Map.of());
  }

  private static Renderer renderer(String colours, String interpolation) {
    return new MapOptions(
            Layout.of("full"), Scaling.MAP, Map.of(), style(colours, 32, interpolation))
        .on(CHANNELS, MONTAGE)
        .renderer(CHANNELS);
  }

  @Test
  void greyPutsTheValueInEachColour() {
    double[] values = CHANNELS.stream().mapToDouble(name -> name.equals("Cz") ? 0.25 : 1).toArray();
    BufferedImage image = renderer("grey", "grid").draw(values, 33).image(33);
    assertThat(image.getRGB(16, 16) & 0xFFFFFF).isEqualTo(0x404040);
    assertThat(image.getRGB(0, 0) & 0xFFFFFF).isEqualTo(0xFFFFFF);
  }

  @Test
  void splineRecoversSmoothFieldWithNoseUp() {
    ToDoubleFunction<Position> field = place -> 0.5 + 0.3 * place.y() - 0.1 * place.x();
    List<Position> places = CHANNELS.stream().map(MONTAGE::place).toList();
    Scalp scalp = new Scalp(places, 21, 1);
    double[][] grid = scalp.grid(places.stream().mapToDouble(field).toArray());
    double down = 90 * 0.6;
    assertThat(grid[4][10]).isCloseTo(field.applyAsDouble(Position.polar(down, 0)), within(0.02));
    assertThat(grid[10][4]).isCloseTo(field.applyAsDouble(Position.polar(down, -90)), within(0.02));
  }

  @Test
  void splinePassesThroughOneElectrodesPeak() {
    double[] values = CHANNELS.stream().mapToDouble(name -> name.equals("Cz") ? 1 : 0).toArray();
    assertThat(
            new Scalp(CHANNELS.stream().map(MONTAGE::place).toList(), 21, 1).grid(values)[10][10])
        .isCloseTo(1, within(1e-3));
  }

  @Test
  void eachStyleHasItsOwnCacheKey() {
    assertThat(
            Stream.of("jet", "grey")
                .flatMap(
                    colours ->
                        Stream.of("grid", "spline").map(how -> renderer(colours, how).key())))
        .hasSize(4)
        .doesNotHaveDuplicates();
  }

  @Test
  void normsScaleEachElectrodeAndTakeLogarithms() {
    List<String> two = List.of("Fz", "Cz");
    Norms.Fitter fitter = new Norms.Fitter(two);
    for (String feature : List.of("katz", "activity")) {
      fitter.add(feature, new double[] {1, 7});
      fitter.add(feature, new double[] {9, 7});
    }
    NormsFile.write(
        folder, Origin.DEFAULT.with(Recipe.DEFAULT.with(MapOptions.DEFAULT.with(fitter.norms()))));
    MapOptions options = NormsFile.read(folder.resolve(NormsFile.NAME)).recipe().maps();
    assertThat(options.scale("katz", two, new double[][] {{9, 8}, {100, 7}, {}}))
        .isDeepEqualTo(new double[][] {{0.7, 0.5}, {1, 0.5}, {}});
    assertThat(options.scale("activity", two, new double[][] {{27, 7}})[0][0])
        .isCloseTo(0.9, within(1e-12));
    assertThatThrownBy(() -> options.checkScale("", List.of("O1"), List.of("katz")))
        .hasMessageContaining("lack katz at O1");
    Path damaged =
        Writers.text(folder.resolve("d.json"), "{\"format\": 1, \"features\": {\"katz\": null}}");
    Path hollow =
        Writers.text(
            folder.resolve("h.json"),
            TextFiles.read(folder.resolve(NormsFile.NAME)).replace("5.0", "null"));
    assertThatThrownBy(() -> NormsFile.read(hollow)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> NormsFile.read(damaged)).isInstanceOf(BadInputException.class);
  }

  @Test
  void threeFeaturesAreTheRedGreenAndBlueOfOneMap() {
    List<String> channels = List.of("C3", "C4");
    Function<String, MapOptions> in =
        colours ->
            new MapOptions(
                MapOptions.DEFAULT.layout(), Scaling.MAP, Map.of(), style(colours, 16, "grid"));
    double[] values = {0, 1, 0.25, 0.25, 0.9, 0.1};
    BufferedImage colour = in.apply("rgb").renderer(channels).draw(values, 16).image(16);
    for (int plane = 0; plane < 3; plane++) {
      BufferedImage grey =
          in.apply("grey").renderer(channels).draw(Floats.rows(values, 3)[plane], 16).image(16);
      assertThat(colour.getRaster().getSamples(0, 0, 16, 16, plane, (int[]) null))
          .isEqualTo(grey.getRaster().getSamples(0, 0, 16, 16, 0, (int[]) null));
    }
    assertThatThrownBy(() -> in.apply("rgb").contents(List.of("a", "b")))
        .hasMessageContaining("three features");
  }
}
