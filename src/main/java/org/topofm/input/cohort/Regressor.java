package org.topofm.input.cohort;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.input.recording.table.NumberStyle;

/**
 * A covariate as numbers for a model: a quantity, or a category with a column for each level.
 * Bundles store it.
 *
 * @param levels none for a quantity
 */
public record Regressor(String name, List<String> levels) {
  private static final Pattern CLOCK = Pattern.compile("(\\d\\d?):(\\d\\d)(:\\d\\d)?");

  /** This many whole numbers may be the codes of a category, whatever they are. */
  private static final int FEW_CODES = 4;

  /** This many may be, if they count from 0 or 1. */
  private static final int MOST_CODES = 10;

  /** Reads a covariate as a cohort's values suggest. No label enters that. */
  public static Regressor of(String name, List<CohortEntry> entries) {
    List<String> held = held(name, entries);
    List<String> values = held.stream().distinct().sorted().toList();
    double[] numbers =
        values.stream().mapToDouble(Regressor::quantity).filter(Double::isFinite).toArray();
    boolean repeated = 2 * values.size() <= held.size();
    boolean category;
    if (Traits.namesBatch(name) || 2 * numbers.length <= values.size()) {
      category = true;
    } else if (numbers.length < values.size()) {
      // Among many numbers, a word is a slip, and is refused as no number.
      category = values.size() <= MOST_CODES;
    } else {
      category = repeated && (day(values.get(0)).isPresent() || codes(numbers));
    }
    return new Regressor(name, category ? values : List.of());
  }

  /** Each subject's values, once. */
  private static List<String> held(String name, List<CohortEntry> entries) {
    return entries.stream()
        .flatMap(
            entry ->
                entry
                    .factsOfTrials()
                    .map(facts -> List.of(entry.id().subject(), text(facts, name))))
        .distinct()
        .map(pair -> pair.get(1))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private static boolean codes(double[] numbers) {
    return Arrays.stream(numbers).allMatch(number -> number % 1 == 0)
        && numbers.length <= (StatUtils.min(numbers) <= 1 ? MOST_CODES : FEW_CODES);
  }

  public boolean category() {
    return !levels.isEmpty();
  }

  /** How it is read, for a sentence. It names no value, as those may be personal. */
  public String reading() {
    return category()
        ? "a category of " + levels.size() + (levels.size() == 1 ? " level" : " levels")
        : "a quantity";
  }

  /** The names of its columns. */
  public List<String> columns() {
    return category() ? levels.stream().map(level -> name + "." + level).toList() : List.of(name);
  }

  /** The same with those of its levels alone that some rows have. */
  public Regressor among(List<Traits> facts) {
    return category()
        ? new Regressor(
            name,
            facts.stream().distinct().map(each -> text(each, name)).distinct().sorted().toList())
        : this;
  }

  /** Whether a row has one of its levels, if it is a category. */
  public boolean knows(Traits facts) {
    return !category() || levels.contains(text(facts, name));
  }

  /** A row's numbers. Those of an unknown level are all 0. */
  public double[] values(Traits facts) {
    String text = text(facts, name);
    return category()
        ? levels.stream().mapToDouble(level -> level.equals(text) ? 1 : 0).toArray()
        : new double[] {quantity(text)};
  }

  /** Refuses a cohort that has no such covariate, or no value of it that two subjects share. */
  void check(Cohort cohort) {
    List<String> held = held(name, cohort.entries());
    if (held.isEmpty()) {
      List<String> known =
          cohort.entries().stream().flatMap(CohortEntry::covariates).distinct().sorted().toList();
      throw new BadInputException(
          cohort.source(),
          "it has no covariate '" + name + "'",
          "give that column in a manifest, participants.tsv or --labels"
              + (known.isEmpty() ? "" : ", or name one of: " + Text.some(known)));
    }
    if (held.get(0).startsWith(Covariate.MASK)) {
      throw new BadInputException(
          cohort.source(),
          "a Parquet folder keeps the values of '" + name + "' only if its job's config names it",
          "submit the job again with this config, or give the recordings");
    }
    if (category() && held.size() > MOST_CODES && Set.copyOf(held).size() > 0.9 * held.size()) {
      throw new BadInputException(
          cohort.source(),
          "the covariate '"
              + name
              + "' is no number, and nearly every subject has a value of their own",
          "write it as numbers, as dates such as 2024-01-31, or as a few categories");
    }
  }

  /** Refuses a recording that lacks a usable value. */
  void check(CohortEntry entry) {
    for (String text : entry.factsOfTrials().map(facts -> text(facts, name)).distinct().toList()) {

      if (text.isEmpty() || (!category() && Double.isNaN(quantity(text)))) {
        throw new BadInputException(
            entry.source(),
            "the covariate '" + name + "' is " + (text.isEmpty() ? "missing" : "no number"),
            "give it in that column of a manifest, participants.tsv or --labels");
      }
    }
  }

  private static String text(Traits facts, String name) {
    return Text.loose(Covariate.cell(facts.get(name)));
  }

  /** A number as it is, a time of day in hours, a date in days, and anything else as NaN. */
  private static double quantity(String text) {
    Matcher clock = CLOCK.matcher(text);
    if (clock.matches()) {
      return Integer.parseInt(clock.group(1)) + Integer.parseInt(clock.group(2)) / 60.0;
    }
    return day(text)
        .map(date -> (double) date.toEpochDay())
        .orElseGet(() -> NumberStyle.EITHER.parse(text).orElse(Double.NaN));
  }

  private static Optional<LocalDate> day(String text) {
    try {
      return Optional.of(text)
          .filter(date -> date.matches("\\d{4}-\\d\\d-\\d\\d"))
          .map(LocalDate::parse);
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
