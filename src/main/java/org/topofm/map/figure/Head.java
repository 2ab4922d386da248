package org.topofm.map.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.topofm.core.math.Indices;
import org.topofm.input.montage.Position;
import org.topofm.input.montage.Scalp;

/** Paints scalp maps: the head from above, nose up, with a value at each electrode. */
public final class Head {
  /** The width of one map with its ears. */
  public static final int WIDTH = 210;

  /** The height of one map with its title, without a colour bar. */
  public static final int HEIGHT = 222;

  /** The height that a colour bar adds. */
  public static final int BAR = 50;

  private static final int FEWEST_ELECTRODES = 3;
  private static final int MOST_NAMES = 32;
  private static final int RADIUS = 88;
  private static final int POINTS = 72;

  /** The map reaches this far past the outermost electrode, so that no dot lies on its edge. */
  private static final double MARGIN = 1.1;

  private final List<String> names;
  private final List<Position> places;
  private final double reach;
  private final Scalp scalp;

  private Head(Map<String, Position> electrodes) {
    names = List.copyOf(new TreeSet<>(electrodes.keySet()));
    places = names.stream().map(electrodes::get).toList();
    reach = MARGIN * Math.max(1, Scalp.reach(places));
    scalp = new Scalp(places, POINTS, reach);
  }

  /** The head with those of the channels that have a place; empty if too few do. */
  public static Optional<Head> of(Collection<String> channels, Map<String, Position> places) {
    Map<String, Position> placed = new TreeMap<>(places);
    placed.keySet().retainAll(Set.copyOf(channels));
    return placed.size() < FEWEST_ELECTRODES ? Optional.empty() : Optional.of(new Head(placed));
  }

  /** The values of the electrodes that it shows, from one for each of {@code channels}. */
  public double[] shown(List<String> channels, double[] values) {
    return names.stream().mapToDouble(name -> values[channels.indexOf(name)]).toArray();
  }

  /** One map of {@link #shown} values, with its electrodes' names and its colour bar. */
  public Drawing drawing(String title, double[] values, ColourScale scale, String label) {
    int pad = 20;
    return new Drawing(
        WIDTH + 2 * pad,
        HEIGHT + BAR,
        graphics -> {
          paint(graphics, new Point(pad, 0), title, values, scale);
          paintNames(graphics, new Point(pad, 0), values, scale);
          scale.paintBar(graphics, pad + 20, HEIGHT, WIDTH - 40, label);
        });
  }

  /** Paints a map of {@link #shown} values whose top left corner is {@code corner}. */
  public void paint(
      Graphics2D graphics, Point corner, String title, double[] values, ColourScale scale) {
    double[][] grid = scalp.grid(values);
    BufferedImage field = new BufferedImage(POINTS, POINTS, BufferedImage.TYPE_INT_RGB);
    for (int point = 0; point < POINTS * POINTS; point++) {
      field.setRGB(point % POINTS, point / POINTS, scale.of(grid[point / POINTS][point % POINTS]));
    }
    Graphics2D canvas = centred(graphics, corner);
    Graphics2D disc = (Graphics2D) canvas.create();
    disc.clip(circle(new Point(), RADIUS));
    // The outer points are the centres of pixels, which reach half a step further.
    disc.drawImage(field, -RADIUS - 1, -RADIUS - 1, 2 * RADIUS + 2, 2 * RADIUS + 2, null);
    disc.dispose();
    // Electrodes below the equator lie outside the outline, as they do in EEGLAB and MNE-Python.
    canvas.setStroke(new BasicStroke(1.4f));
    canvas.draw(outline(RADIUS * MARGIN / reach));
    places.forEach(place -> canvas.fill(circle(at(place), names.size() > MOST_NAMES ? 0.9 : 1.4)));
    canvas.setFont(Drawing.font(13));
    Drawing.text(canvas, Drawing.shortened(title, 30), 0, -RADIUS - 20, 0.5);
    canvas.dispose();
  }

  /** Rings some electrodes of a painted map. */
  public void paintMarks(Graphics2D graphics, Point corner, Collection<String> marked) {
    Graphics2D canvas = centred(graphics, corner);
    for (int e : Indices.where(names.size(), each -> marked.contains(names.get(each)))) {
      Shape ring = circle(at(places.get(e)), names.size() > MOST_NAMES ? 2.5 : 4);
      canvas.setColor(Color.WHITE);
      canvas.fill(ring);
      canvas.setColor(Color.BLACK);
      canvas.setStroke(new BasicStroke(1));
      canvas.draw(ring);
    }
    canvas.dispose();
  }

  /** Names the electrodes of a painted map, unless they are too many to read. */
  public void paintNames(Graphics2D graphics, Point corner, double[] values, ColourScale scale) {
    Graphics2D canvas = centred(graphics, corner);
    canvas.setFont(Drawing.font(8));
    for (int e = 0; e < names.size() && names.size() <= MOST_NAMES; e++) {
      Color ground = new Color(scale.of(values[e]));
      canvas.setColor(
          3 * ground.getRed() + 6 * ground.getGreen() + ground.getBlue() < 1100
              ? Color.WHITE
              : Color.BLACK);
      Point2D at = at(places.get(e));
      Drawing.text(
          canvas,
          Drawing.shortened(names.get(e), 6),
          0.96 * at.getX(),
          at.getY() + (at.getY() > RADIUS / 3.0 ? -6 : 12),
          0.5);
    }
    canvas.dispose();
  }

  private Point2D at(Position place) {
    Point2D flat = Scalp.project(place);
    return new Point2D.Double(RADIUS * flat.getX() / reach, -RADIUS * flat.getY() / reach);
  }

  private static Graphics2D centred(Graphics2D graphics, Point corner) {
    Graphics2D canvas = (Graphics2D) graphics.create();
    canvas.translate(corner.x + WIDTH / 2, corner.y + HEIGHT - RADIUS - 10);
    canvas.setColor(Color.BLACK);
    return canvas;
  }

  private static Shape outline(double radius) {
    Path2D.Double outline = new Path2D.Double(circle(new Point(), 1));
    outline.moveTo(-0.16, -0.987);
    outline.lineTo(0, -1.14);
    outline.lineTo(0.16, -0.987);
    for (int side = -1; side <= 1; side += 2) {
      outline.moveTo(side * 0.987, -0.16);
      outline.curveTo(side * 1.13, -0.26, side * 1.13, 0.3, side * 0.98, 0.2);
    }
    return outline.createTransformedShape(AffineTransform.getScaleInstance(radius, radius));
  }

  private static Shape circle(Point2D centre, double radius) {
    return new Ellipse2D.Double(
        centre.getX() - radius, centre.getY() - radius, 2 * radius, 2 * radius);
  }
}
