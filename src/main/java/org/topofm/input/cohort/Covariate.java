package org.topofm.input.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.Text;
import org.topofm.input.recording.table.NumberStyle;

/**
 * One fact over a cohort's recordings, as codes that say which are equal and, for numbers and
 * dates, in which order they come. The values themselves are not kept.
 *
 * @param codes counted from 0; {@link #MISSING} where the fact is not known
 */
public record Covariate(String name, boolean ordered, int[] codes) {
  public static final int MISSING = -1;

  /** What stands before a code that has taken a value's place. */
  public static final String MASK = "masked:";

  private static final Pattern UNKNOWN = Pattern.compile("|n/?a|nan|null|[-?]");
  private static final Pattern ISO_DAY =
      Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)(?!\\d).*");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4})(?!\\d).*");

  /** Every fact that any of the recordings has. */
  public static List<Covariate> of(List<Traits> recordings) {
    Set<String> names = new TreeSet<>();
    recordings.forEach(traits -> names.addAll(traits.facts().keySet()));
    return names.stream()
        .map(
            name ->
                of(
                    name,
                    recordings.stream().map(each -> each.facts().getOrDefault(name, "")).toList()))
        .toList();
  }

  /** A fact from its text for each recording. */
  public static Covariate of(String name, List<String> texts) {
    List<String> cells =
        texts.stream().map(text -> StringUtils.removeStart(cell(text), MASK)).toList();
    boolean dayFirst =
        cells.stream()
            .map(YEAR_LAST::matcher)
            .filter(Matcher::matches)
            .anyMatch(date -> date.group(2).equals(".") || Integer.parseInt(date.group(1)) > 12);
    double[] numbers = cells.stream().mapToDouble(cell -> number(cell, dayFirst)).toArray();
    if (IntStream.range(0, numbers.length)
        .allMatch(i -> cells.get(i).isEmpty() || !Double.isNaN(numbers[i]))) {
      return of(name, numbers);
    }
    List<String> known =
        cells.stream().filter(cell -> !cell.isEmpty()).distinct().sorted().toList();
    return new Covariate(
        name,
        false,
        cells.stream()
            .mapToInt(cell -> Math.max(MISSING, Collections.binarySearch(known, cell)))
            .toArray());
  }

  /** A fact from its number for each recording; NaN is missing. */
  public static Covariate of(String name, double[] values) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).distinct().sorted().toArray();
    return new Covariate(
        name,
        true,
        Arrays.stream(values)
            .mapToInt(value -> Math.max(MISSING, Arrays.binarySearch(known, value)))
            .toArray());
  }

  /** A table's cell in lower case; empty if it says that the value is not known. */
  static String cell(String text) {
    String plain = Text.lower(Text.trim(text));
    return UNKNOWN.matcher(plain).matches() ? "" : plain;
  }

  /**
   * The same traits with codes, which give the same covariates again, in place of all values but
   * those {@code kept}.
   */
  public static List<Traits> masked(List<Traits> recordings, List<String> kept) {
    List<Covariate> covariates =
        of(recordings).stream()
            .filter(each -> kept.stream().noneMatch(each.name::equalsIgnoreCase))
            .toList();
    List<Traits> masked = new ArrayList<>();
    for (Traits traits : recordings) {
      Map<String, String> facts = new TreeMap<>(traits.facts());
      for (Covariate each : covariates) {
        int code = each.codes[masked.size()];
        facts.put(
            each.name,
            code == MISSING ? "" : MASK + Text.format(each.ordered ? "%d" : "c%06d", code));
      }
      masked.add(new Traits(traits.namesake(), facts));
    }
    return masked;
  }

  public boolean varies() {
    return Arrays.stream(codes).distinct().count() > 1;
  }

  /** A number as it is, a date as a number that sorts by day, and anything else as NaN. */
  private static double number(String cell, boolean dayFirst) {
    Matcher iso = ISO_DAY.matcher(cell);
    Matcher other = YEAR_LAST.matcher(cell);
    if (iso.matches()) {
      return day(iso, 1, 2, 3);
    }
    if (other.matches()) {
      return dayFirst ? day(other, 4, 3, 1) : day(other, 4, 1, 3);
    }
    return NumberStyle.EITHER.parse(cell).orElse(Double.NaN);
  }

  private static double day(Matcher date, int... groups) {
    return Arrays.stream(groups)
        .map(group -> Integer.parseInt(date.group(group)))
        .reduce(0, (sum, part) -> 100 * sum + part);
  }
}
