package org.topofm.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Formats, trims and splits numbers and names. */
public final class Text {
  private Text() {}

  /** A file shipped in the jar, by its path under {@code org/topofm}. */
  public static String resource(String name) {
    try (InputStream in = Text.class.getResourceAsStream("/org/topofm/" + name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** {@link String#format} with a decimal point in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a runtime dependency.
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** A number to six digits, with no exponent or trailing zeros. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  /** In lower case and in one Unicode form, for comparing names. */
  public static String lower(String text) {
    return composed(text.toLowerCase(Locale.ROOT));
  }

  /**
   * A name without what typing may change: letter case, the width of letters, a last full stop or
   * .0.
   */
  public static String loose(String name) {
    return lower(
        Normalizer.normalize(name, Normalizer.Form.NFKC)
            .replaceFirst("(?<=\\d)\\.0+$|(?<=.)\\.$", ""));
  }

  /** With each accent joined to its letter, as most systems but macOS write it. */
  public static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** A name as it looks: trimmed and composed, with ordinary spaces and no invisible ones. */
  public static String plain(String name) {
    return composed(trim(name)).replaceAll("[\\u200B\\uFEFF]", "").replaceAll("\\p{Z}", " ");
  }

  /** Strips white space, the no-break and zero-width kinds too. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && blank(text.charAt(from))) {
      from++;
    }
    while (to > from && blank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** The trimmed, non-empty pieces between matches of a regular expression. */
  public static List<String> split(String text, String separator) {
    return Arrays.stream(text.split(separator))
        .map(Text::trim)
        .filter(piece -> !piece.isEmpty())
        .toList();
  }

  /** Text from a file, made short and printable for a message. */
  public static String brief(String text) {
    return (text.length() > 40 ? text.substring(0, 40) + "..." : text)
        .replaceAll("\\p{Cntrl}", "?");
  }

  /** The first dozen items, with a count of the rest. */
  public static String some(Collection<String> items) {
    String first = items.stream().limit(12).collect(Collectors.joining(", "));
    return items.size() > 12 ? first + " and " + (items.size() - 12) + " more" : first;
  }

  /** Such as {@code a, b and c}. */
  public static String listed(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** A file's name without its last extension. */
  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** A file's last extension in lower case, or nothing. */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.lastIndexOf('.') < 0 ? "" : lower(name.substring(name.lastIndexOf('.') + 1));
  }

  /** A name that is safe as one part of a path on any system. */
  public static String fileName(String name) {
    return name.replaceAll("[\\\\/:*?\"<>|\\p{Cntrl}]|^\\.", "_");
  }

  private static boolean blank(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
  }

  /** A time such as {@code 42s}, {@code 3m05s} or {@code 1h20m}. */
  public static String duration(double seconds) {
    long whole = Math.round(seconds);
    return whole >= 3600
        ? format("%dh%02dm", whole / 3600, whole / 60 % 60)
        : whole >= 60 ? format("%dm%02ds", whole / 60, whole % 60) : whole + "s";
  }
}
