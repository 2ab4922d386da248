package org.topofm.input.montage;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;

/**
 * Electrode places from a file, turned so that the nose lies along y.
 *
 * @param notes what was assumed of the file's axes
 */
public record Placement(Map<String, Position> places, List<String> notes) {
  public static final Placement NONE = new Placement(Map.of(), List.of());

  private static final String FLAG = "--positions with --axes, such as ALS for a nose along x";

  /** Axes must fit the landmarks better by this sum of cosines to be preferred. */
  private static final double MARGIN = 0.5;

  /** Under the best axes, the landmarks' mean cosine to their usual places is at least this. */
  private static final double LEAST_FIT = 0.6;

  private static final Map<String, Position> FIDUCIALS =
      Map.of(
          "nas(ion)?|fidnz", Position.polar(110, 0),
          "inion", Position.polar(110, 180),
          "lpa|leftear|fidt9", Position.polar(110, -90),
          "rpa|rightear|fidt10", Position.polar(110, 90));

  /** A direction in the file, and where it should point on the head. */
  private record Landmark(Position written, Position usual) {}

  /** Places whose axes are beyond doubt. */
  public static Placement along(Axes axes, Map<String, Position> written) {
    Map<String, Position> places = new TreeMap<>(written);
    places.replaceAll((name, place) -> axes.place(place));
    return new Placement(places, List.of());
  }

  /**
   * Places under the axes that their fiducials and 10-5 names show.
   *
   * @param stated the axes that the file's format or sidecar gives, if any
   */
  public static Placement oriented(
      Object where, Map<String, Position> written, Optional<Axes> stated) {
    Axes expected = stated.orElse(Axes.RAS);
    List<Landmark> landmarks = landmarks(written);
    Map<Axes, Double> fits =
        Axes.ALL.stream()
            .collect(
                Collectors.toMap(
                    axes -> axes,
                    axes ->
                        landmarks.stream()
                            .mapToDouble(at -> axes.place(at.written).cosine(at.usual))
                            .sum()));
    double best = Collections.max(fits.values());
    if (best < LEAST_FIT * landmarks.size()) {
      throw new BadInputException(
          where,
          "its positions do not fit their names, whichever way its axes point",
          "check that each name stands beside its own position, or pass " + FLAG);
    }
    List<Axes> fitting =
        Stream.concat(Stream.of(expected), Axes.ALL.stream())
            .filter(axes -> requireNonNull(fits.get(axes)) > best - MARGIN)
            .toList();
    Axes chosen = fitting.get(0);
    boolean shown = fitting.stream().map(Placement::noseAxis).distinct().count() == 1;
    boolean expectedHolds = chosen.equals(expected) && (shown || stated.isPresent());
    Guess guess =
        new Guess(
            "The axes of the electrode positions are taken as " + chosen.code(),
            shown
                ? "their fiducials or names show it"
                : "no fiducial or name shows where the nose is",
            FLAG,
            shown);
    return new Placement(
        along(chosen, written).places,
        expectedHolds || written.isEmpty() ? List.of() : List.of(guess.remark()));
  }

  /** Which of the file's axes points to the nose, counted from 1; negative if it points away. */
  private static int noseAxis(Axes axes) {
    return (int) axes.place(new Position(1, 2, 3)).y();
  }

  private static List<Landmark> landmarks(Map<String, Position> written) {
    Vector3D centre = Montage.centre(written.values());
    List<String> labels = List.copyOf(written.keySet());
    List<Optional<String>> electrodes = Electrodes.resolveAll(labels);
    List<Landmark> landmarks = new ArrayList<>();
    Vector3D crown = Vector3D.ZERO;
    for (int i = 0; i < labels.size(); i++) {
      String key = Text.lower(labels.get(i)).replaceAll("[ _-]", "");
      Vector3D direction = requireNonNull(written.get(labels.get(i))).vector().subtract(centre);
      crown = crown.add(direction);
      FIDUCIALS.entrySet().stream()
          .filter(fiducial -> key.matches(fiducial.getKey()))
          .map(Map.Entry::getValue)
          .findFirst()
          .ifPresent(usual -> landmarks.add(new Landmark(Position.of(direction), usual)));
      electrodes
          .get(i)
          .map(TenFive.POSITIONS::get)
          .ifPresent(usual -> landmarks.add(new Landmark(Position.of(direction), usual)));
    }
    // Fiducials lie in one plane, so the bulk of a numbered cap has to show which side is up.
    if (!landmarks.isEmpty() && 2 * landmarks.size() < labels.size()) {
      landmarks.add(new Landmark(Position.of(crown), Position.polar(0, 0)));
    }
    landmarks.removeIf(landmark -> !landmark.written.known());
    return landmarks;
  }
}
