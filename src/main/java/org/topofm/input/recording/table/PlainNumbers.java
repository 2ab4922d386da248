package org.topofm.input.recording.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.stream.DoubleStream;

/**
 * Reads numbers such as {@code -12.5} and {@code 1.25e-3} in one pass over a text, without making
 * strings of them.
 */
final class PlainNumbers {
  /**
   * Up to this many digits and a power of ten are both exact as doubles, so their quotient is
   * rounded correctly.
   */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

  /** The text in Latin-1, where any other letter is a question mark. Bytes are read faster. */
  private final byte[] text;

  private final char mark;
  private int at;
  private long mantissa;

  private PlainNumbers(String text, char mark) {
    this.text = text.getBytes(ISO_8859_1);
    this.mark = mark;
  }

  /** The value of a cell; NaN unless it is a plain number. */
  static double parse(String cell) {
    PlainNumbers numbers = new PlainNumbers(cell, '.');
    double value = numbers.next();
    return numbers.at == numbers.text.length ? value : Double.NaN;
  }

  /**
   * Fills a row, and says whether the line holds just as many plain numbers, and spaces. {@code
   * mark} is their decimal mark.
   */
  static boolean parse(String line, char separator, char mark, double[] row) {
    PlainNumbers numbers = new PlainNumbers(line, mark);
    numbers.skipSpaces();
    for (int c = 0; c < row.length; c++) {
      row[c] = numbers.next();
      boolean parted = numbers.skip(separator);
      if (Double.isNaN(row[c]) || (!parted && c + 1 < row.length)) {
        return false;
      }
      numbers.skipSpaces();
    }
    return numbers.at == numbers.text.length;
  }

  private double next() {
    int start = at;
    boolean negative = skip('-');
    mantissa = 0;
    int whole = digits();
    int decimals = skip(mark) ? digits() : 0;
    boolean exponent = skip('e') || skip('E');
    if (exponent && !skip('-')) {
      skip('+');
    }
    if (whole == 0 || (exponent && digits() == 0)) {
      return Double.NaN;
    }
    return exponent || whole + decimals > EXACT_DIGITS
        ? NumberInput.parseDouble(
            new String(text, start, at - start, ISO_8859_1).replace(mark, '.'), true)
        : (negative ? -1.0 : 1.0) * mantissa / POWERS[decimals];
  }

  /** Takes a run of digits into the mantissa, and returns their count. */
  private int digits() {
    int start = at;
    int end = at;
    long value = mantissa;
    for (; end < text.length; end++) {
      int digit = text[end] - '0';
      if (digit < 0 || digit > 9) {
        break;
      }
      value = 10 * value + digit;
    }
    at = end;
    mantissa = value;
    return end - start;
  }

  private boolean skip(char expected) {
    boolean found = at < text.length && text[at] == expected;
    at += found ? 1 : 0;
    return found;
  }

  private void skipSpaces() {
    while (at < text.length && text[at] == ' ') {
      at++;
    }
  }
}
