package org.topofm.core;

import java.util.List;

/** What a reader has to say, kept as text until there is a listener. Some of it warns. */
public final class Remarks {
  private static final String WARNING = "Warning: ";

  private Remarks() {}

  public static String warning(String message) {
    return WARNING + message;
  }

  /** A remark's words, whether or not it warns. */
  public static String text(String remark) {
    return warns(remark) ? remark.substring(WARNING.length()) : remark;
  }

  public static boolean warns(String remark) {
    return remark.startsWith(WARNING);
  }

  public static void tell(List<String> remarks, Listener listener) {
    for (String remark : remarks) {
      if (warns(remark)) {
        listener.warn(text(remark));
      } else {
        listener.note(remark);
      }
    }
  }
}
