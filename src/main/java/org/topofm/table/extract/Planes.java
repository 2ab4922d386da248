package org.topofm.table.extract;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.topofm.map.topomap.Colours;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.MapStyle;
import org.topofm.map.topomap.Picture;

/**
 * A segment's maps as a network of the user's own takes them: a plane for each map or, unless they
 * are grey, for each of its colours, with values from 0 to 1.
 */
public record Planes(Extractor extractor) {
  private static final List<String> COLOURS = List.of("red", "green", "blue");

  /** How many planes a map in some style has. */
  public static int perMap(MapStyle style) {
    return style.colours() == Colours.GREY ? 1 : COLOURS.size();
  }

  public List<String> names() {
    return extractor.contents().stream()
        .map(MapContent::name)
        .flatMap(
            map ->
                perMap(style()) == 1
                    ? Stream.of(map)
                    : COLOURS.stream().map(colour -> map + "." + colour))
        .toList();
  }

  /** Planes, rows and columns. */
  public int[] shape() {
    return new int[] {names().size(), style().size(), style().size()};
  }

  /** Draws any kept segment of a recording when it is asked for. */
  public IntFunction<float[]> of(RecordingFeatures extracted) {
    List<double[][]> scaled =
        extractor.contents().stream().map(map -> extractor.maps().scaled(extracted, map)).toList();
    int side = style().size();
    int colours = perMap(style());
    return segment -> {
      float[] values = new float[scaled.size() * colours * side * side];
      int[] row = new int[side];
      for (int map = 0; map < scaled.size(); map++) {
        Picture picture = extractor.maps().picture(scaled.get(map)[segment]);
        for (int y = 0; y < side; y++) {
          picture.drawRow(y, row);
          for (int colour = 0; colour < colours; colour++) {
            for (int x = 0, at = ((map * colours + colour) * side + y) * side; x < side; x++) {
              values[at + x] = ((row[x] >> (16 - 8 * colour)) & 255) / 255f;
            }
          }
        }
      }
      return values;
    };
  }

  private MapStyle style() {
    return extractor.recipe().maps().style();
  }
}
