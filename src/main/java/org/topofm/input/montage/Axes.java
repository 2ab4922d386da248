package org.topofm.input.montage;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;

/**
 * Where a file's x, y and z point, as three letters of right, left, anterior, posterior, superior
 * and inferior. A {@link Position} has the axes RAS, and EEGLAB has ALS.
 */
public record Axes(String code) {
  public static final Axes RAS = new Axes("RAS");
  public static final Axes ALS = new Axes("ALS");

  /** All 48, the usual ones first. The first four are the quarter turns of the head. */
  static final List<Axes> ALL =
      Stream.concat(Stream.of("RAS", "ALS", "LPS", "PRS"), codes(""))
          .distinct()
          .map(Axes::new)
          .toList();

  /** The axes of a code such as {@code ALS}, if it is one. */
  public static Optional<Axes> of(String code) {
    return ALL.stream().filter(axes -> axes.code.equalsIgnoreCase(code)).findFirst();
  }

  public static Axes parse(Object where, String code) {
    return of(code)
        .orElseThrow(
            () ->
                new BadInputException(
                    where,
                    "'" + code + "' names no axes",
                    "say where x, y and z point: RAS for right, anterior and superior, or ALS for"
                        + " anterior, left and superior"));
  }

  private static Stream<String> codes(String start) {
    return start.length() == 3
        ? Stream.of(start)
        : Stream.of("RL", "AP", "SI")
            .filter(pair -> start.chars().allMatch(letter -> pair.indexOf(letter) < 0))
            .flatMap(pair -> Stream.of(pair.charAt(0), pair.charAt(1)))
            .flatMap(letter -> codes(start + letter));
  }

  /** The place on the head of coordinates along these axes. */
  public Position place(Position written) {
    return new Position(along(written, "RL"), along(written, "AP"), along(written, "SI"));
  }

  private double along(Position written, String pair) {
    double[] values = written.vector().toArray();
    int forwards = code.indexOf(pair.charAt(0));
    return forwards >= 0 ? values[forwards] : 0 - values[code.indexOf(pair.charAt(1))];
  }
}
