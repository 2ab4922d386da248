package org.topofm.input.recording.table;

import java.util.AbstractList;
import java.util.RandomAccess;
import java.util.function.IntPredicate;
import org.topofm.core.Text;

/**
 * A line's cells as places in its text. A row of a million samples would take twenty times its size
 * as strings, so each is made only when it is asked for.
 */
final class Cells extends AbstractList<String> implements RandomAccess {
  private final String text;

  /** Where each cell ends. The next begins one character on. */
  private final int[] ends;

  private Cells(String text, int[] ends) {
    this.text = text;
    this.ends = ends;
  }

  /** The cells of a line without quotes. */
  static Cells of(String text, char separator) {
    int length = text.length();
    IntPredicate ends =
        separator == TextRows.SPACES
            ? at -> at > 0 && text.charAt(at - 1) > ' ' && (at == length || text.charAt(at) <= ' ')
            : at -> at == length || text.charAt(at) == separator;
    int count = 0;
    for (int at = 0; at <= length; at++) {
      count += ends.test(at) ? 1 : 0;
    }
    int[] places = new int[count];
    for (int at = 0, cell = 0; cell < count; at++) {
      if (ends.test(at)) {
        places[cell++] = at;
      }
    }
    return new Cells(text, places);
  }

  /**
   * A line without its quotes, if each pair wraps a whole cell that needs none, as R writes them;
   * else the line as it is.
   */
  static String unquoted(String text, char separator) {
    int open = text.indexOf('"');
    while (open >= 0) {
      int close = text.indexOf('"', open + 1);
      if (close < 0 || !whole(text, open, close, separator)) {
        return text;
      }
      open = text.indexOf('"', close + 1);
    }
    return text.replace("\"", "");
  }

  private static boolean whole(String text, int open, int close, char separator) {
    boolean plain = close > open + 1;
    for (int at = open + 1; at < close; at++) {
      plain &= text.charAt(at) != separator && text.charAt(at) >= ' ';
    }
    return plain
        && (open == 0 || text.charAt(open - 1) == separator)
        && (close + 1 == text.length() || text.charAt(close + 1) == separator);
  }

  @Override
  public String get(int index) {
    return Text.trim(text.substring(index == 0 ? 0 : ends[index - 1] + 1, ends[index]));
  }

  @Override
  public int size() {
    return ends.length;
  }
}
