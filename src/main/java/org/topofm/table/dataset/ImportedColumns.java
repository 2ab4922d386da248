package org.topofm.table.dataset;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.input.cohort.RecordingId;

/** Finds the columns of an imported table that are no features, and would give the class away. */
final class ImportedColumns {
  /** With fewer rows, a real feature could run in order by chance. */
  private static final int FEWEST = 6;

  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  private final List<float[]> rows;
  private final List<RecordingId> owners;

  /** The most values that codes of the classes, or of their subtypes, would have. */
  private final long few;

  /** Takes the rows in the file's order, and whose each is. */
  ImportedColumns(List<float[]> rows, List<RecordingId> owners) {
    this.rows = rows;
    this.owners = owners;
    few = Math.max(distinct(RecordingId::label), distinct(RecordingId::subject) / 4);
  }

  /** Why a column is no feature, if it is none. */
  Optional<String> fault(int column) {
    if (restatesClass(column)) {
      return Optional.of("each of its values stands in one class alone");
    }
    return numbers(column) ? Optional.of("it numbers the rows or the subjects") : Optional.empty();
  }

  private boolean restatesClass(int column) {
    long values = rows.stream().map(row -> row[column]).distinct().limit(few + 1).count();
    return values > 1 && values <= few && distinct(column, RecordingId::label) == values;
  }

  private boolean numbers(int column) {
    if (!rows.stream().allMatch(row -> row[column] == Math.rint(row[column]))) {
      return false;
    }
    return counts(rows.stream().mapToDouble(row -> row[column]).toArray())
        || Stream.<Function<RecordingId, String>>of(RecordingId::subject, RecordingId::name)
            .filter(owner -> distinct(column, owner) == distinct(owner))
            .anyMatch(owner -> numbersOwners(column, owner));
  }

  /** Whether a column with one value an owner counts them, or is a number in their names. */
  private boolean numbersOwners(int column, Function<RecordingId, String> owner) {
    Map<String, Float> values = new LinkedHashMap<>();
    IntStream.range(0, rows.size())
        .forEach(r -> values.put(owner.apply(owners.get(r)), rows.get(r)[column]));
    boolean inNames =
        values.entrySet().stream()
            .allMatch(
                each ->
                    NUMBER
                        .matcher(each.getKey())
                        .results()
                        .anyMatch(digits -> Float.parseFloat(digits.group()) == each.getValue()));
    return (inNames && Set.copyOf(values.values()).size() >= FEWEST)
        || counts(values.values().stream().mapToDouble(value -> value).toArray());
  }

  /**
   * Whether whole numbers only rise, only fall, mostly rise by one, or are one run in any order.
   */
  private static boolean counts(double[] values) {
    if (values.length < FEWEST) {
      return false;
    }
    double[] steps =
        IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]).toArray();
    return StatUtils.min(steps) > 0
        || StatUtils.max(steps) < 0
        || 4 * Arrays.stream(steps).filter(step -> step == 1).count() > 3L * steps.length
        || (Arrays.stream(values).distinct().count() == values.length
            && StatUtils.max(values) - StatUtils.min(values) == values.length - 1);
  }

  private long distinct(Function<RecordingId, String> part) {
    return owners.stream().map(part).distinct().count();
  }

  /** How many different pairs there are of a row's value and a part of its owner's identity. */
  private long distinct(int column, Function<RecordingId, String> part) {
    return IntStream.range(0, rows.size())
        .mapToObj(r -> List.of(rows.get(r)[column], part.apply(owners.get(r))))
        .distinct()
        .count();
  }
}
