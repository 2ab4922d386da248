package org.topofm.core;

import java.util.List;

/** What a reader has to say, kept as text until there is a listener. Some of it warns. */
public final class Remarks {
  private static final String WARNING = "Warning: ";

  private Remarks() {}

  public static String warning(String message) {
    return WARNING + message;
  }

  public static boolean warns(String remark) {
    return remark.startsWith(WARNING);
  }

  public static void tell(List<String> remarks, Listener listener) {
    for (String remark : remarks) {
      if (warns(remark)) {
        listener.warn(remark.substring(WARNING.length()));
      } else {
        listener.note(remark);
      }
    }
  }
}
