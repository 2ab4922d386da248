package org.topofm.network;

import java.util.Collections;
import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.map.topomap.Picture;

/**
 * How a network wants its pixels: {@code (value / divisor - mean) / deviation}, with both lists in
 * the network's own channel order.
 *
 * @param shorterSide what an image that is not 224x224 is scaled to before its middle is cropped
 */
public record InputScaling(
    boolean bgr, double divisor, List<Double> mean, List<Double> deviation, int shorterSide) {
  /** That of weights which are not loaded yet. */
  public static final InputScaling UNKNOWN = new InputScaling(false, 0, List.of(), List.of(), 0);

  /** Parses {@code ORDER:DIVISOR:M,M,M:D,D,D}. */
  public static InputScaling parse(String text) {
    String number = "-?\\d*\\.?\\d+";
    String triple = number + "," + number + "," + number;

    List<String> parts = Text.split(text, ":");
    if (text.matches("(rgb|bgr):" + number + ":" + triple + ":" + triple)) {
      InputScaling scaling =
          new InputScaling(
              text.startsWith("bgr"),
              Double.parseDouble(parts.get(1)),
              numbers(parts.get(2)),
              numbers(parts.get(3)),
              Picture.SIDE);
      if (scaling.valid()) {
        return scaling;
      }
    }
    throw new BadInputException(
        "--input-scaling",
        "'" + text + "' is not a scaling",
        "name a catalogue entry, or write it like rgb:255:0.485,0.456,0.406:0.229,0.224,0.225");
  }

  public boolean valid() {
    return divisor > 0
        && mean.size() == 3
        && deviation.size() == 3
        && Collections.min(deviation) > 0
        && shorterSide >= Picture.SIDE;
  }

  /** The input value of each 8-bit level, for the network's channel {@code c}. */
  public float[] table(int c) {
    float[] table = new float[256];
    for (int level = 0; level < 256; level++) {
      table[level] = (float) ((level / divisor - mean.get(c)) / deviation.get(c));
    }
    return table;
  }

  private static List<Double> numbers(String text) {
    return Text.split(text, ",").stream().map(Double::valueOf).toList();
  }
}
