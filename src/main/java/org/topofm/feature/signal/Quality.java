package org.topofm.feature.signal;

import java.util.Arrays;

/** Whether a segment can be used. The codes are stored in caches, so they never change. */
public enum Quality {
  GOOD(0, "good"),
  MISSING(1, "NaN or infinite samples"),
  FLAT(2, "a flat channel"),
  LARGE(3, "amplitude above the rejection limit"),
  MARKED(4, "a stretch that the file marks as bad");

  private final int code;
  private final String reason;

  Quality(int code, String reason) {
    this.code = code;
    this.reason = reason;
  }

  public static Quality of(double code) {
    return Arrays.stream(values())
        .filter(quality -> quality.code == code)
        .findFirst()
        .orElseThrow();
  }

  public int code() {
    return code;
  }

  public String reason() {
    return reason;
  }
}
