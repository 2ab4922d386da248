package org.topofm.input.montage;

import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** A place on the head: x towards the right ear, y towards the nose, and z up. */
public record Position(double x, double y, double z) {
  /** On the unit sphere, by degrees down from the top and clockwise from the nose. */
  public static Position polar(double down, double azimuth) {
    double ring = Math.sin(Math.toRadians(down));
    double angle = Math.toRadians(azimuth);
    return new Position(
        ring * Math.sin(angle), ring * Math.cos(angle), Math.cos(Math.toRadians(down)));
  }

  /** From axes that point to the nose, the left ear and up, as EEGLAB's do. */
  public static Position noseFirst(double nose, double left, double up) {
    return new Position(-left, nose, up);
  }

  /** Files mark an unknown place with zeros or NaN. */
  public boolean known() {
    double size = vector().getNorm();
    return size > 0 && size < 1e9;
  }

  public double cosine(Position other) {
    return vector().normalize().dotProduct(other.vector().normalize());
  }

  Vector3D vector() {
    return new Vector3D(x, y, z);
  }

  static Position of(Vector3D vector) {
    return new Position(vector.getX(), vector.getY(), vector.getZ());
  }
}
