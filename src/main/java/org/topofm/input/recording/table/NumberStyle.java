package org.topofm.input.recording.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/** Which marks a text file uses for decimals. One that it does not use groups thousands. */
public record NumberStyle(boolean point, boolean comma) {
  public static final NumberStyle EITHER = new NumberStyle(true, true);

  private static final Set<String> MISSING =
      Set.of(
          "",
          "nan",
          "-nan",
          "na",
          "n/a",
          "#n/a",
          "<na>",
          "null",
          "none",
          "inf",
          "+inf",
          "-inf",
          "infinity",
          "-infinity");
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}([.,' \u00a0\u202f\u2019])\\d{3}(?:\\1\\d{3}){0,5}((?!\\1)[.,]\\d*)?");

  /** 1,234 and 1.234 can be read both ways. */
  private static final Pattern DOUBTFUL = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** The style that the user gave, or that a sample of cells shows. */
  static NumberStyle of(Path file, List<String> cells, String given) {
    return given.isEmpty()
        ? shownBy(file, cells, "pass --decimal comma or --decimal point")
        : new NumberStyle(given.equals("point"), given.equals("comma"));
  }

  /**
   * The style that a sample of cells shows. If it shows none and that matters, {@code fix} is told.
   */
  public static NumberStyle shownBy(Path file, List<String> cells, String fix) {
    Predicate<String> number = cell -> !Double.isNaN(EITHER.parse(cell).orElse(Double.NaN));
    Predicate<Character> shown =
        mark ->
            cells.stream()
                .filter(cell -> decimalMark(cell) == mark)
                .anyMatch(number.and(cell -> !DOUBTFUL.matcher(cell).matches()));
    NumberStyle sure = new NumberStyle(shown.test('.'), shown.test(','));
    if (sure.point || sure.comma) {
      return sure;
    }
    List<String> numbers = cells.stream().filter(number).toList();
    Optional<String> doubtful =
        numbers.stream()
            .filter(cell -> cell.contains(",") && DOUBTFUL.matcher(cell).matches())
            .findFirst();
    if (doubtful.isPresent() && numbers.stream().anyMatch(cell -> !cell.contains(","))) {
      throw new BadInputException(
          file, "the comma in '" + doubtful.get() + "' could mark decimals or thousands", fix);
    }
    return EITHER;
  }

  public static boolean missing(String cell) {
    return MISSING.contains(Text.lower(cell)) || formulaError(cell);
  }

  /** Whether a cell is what Excel shows for a formula that failed, such as #N/A or #REF!. */
  static boolean formulaError(String cell) {
    return cell.startsWith("#") && cell.matches("#(N/A|[A-Z/0]+[!?])");
  }

  /** The cell's value: NaN if it marks a missing one, and empty if it is no number. */
  public OptionalDouble parse(String cell) {
    double plain = point ? PlainNumbers.parse(cell) : Double.NaN;
    if (!Double.isNaN(plain)) {
      return OptionalDouble.of(plain);
    }
    if (missing(cell)) {
      return OptionalDouble.of(Double.NaN);
    }
    String text = cell.replace('\u2212', '-');
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches()
        && !(DOUBTFUL.matcher(text).matches() && (text.contains(",") ? comma : point))) {
      text = text.replace(grouped.group(1), "");
    }
    text = text.replace(',', '.');
    return text.length() < 400 && PLAIN.matcher(text).matches()
        ? OptionalDouble.of(NumberInput.parseDouble(text, true))
        : OptionalDouble.empty();
  }

  /** The cell's decimal mark, or a space if it has none. */
  private static char decimalMark(String cell) {
    int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    return last < 0 || cell.indexOf(cell.charAt(last)) != last ? ' ' : cell.charAt(last);
  }
}
