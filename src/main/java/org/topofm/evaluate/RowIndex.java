package org.topofm.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Whose segment each row of a table is. */
public record RowIndex(Roster roster, List<Row> rows) {
  /** One segment; {@code person} is a position in the roster. */
  public record Row(int person, String recording, int segment, String batch) {}

  public int size() {
    return rows.size();
  }

  public Roster.Person person(int row) {
    return roster.people().get(rows.get(row).person());
  }

  public int[] labels(int[] which) {
    return Arrays.stream(which).map(row -> person(row).label()).toArray();
  }

  public int[] groups(int[] which) {
    return Arrays.stream(which).map(row -> person(row).group()).toArray();
  }

  /** The rows of the main cohort. */
  public int[] internal() {
    return IntStream.range(0, size()).filter(row -> !person(row).external()).toArray();
  }

  /** The batches of the main cohort, in order. */
  public List<String> batches() {
    return Arrays.stream(internal())
        .mapToObj(row -> rows.get(row).batch())
        .distinct()
        .sorted()
        .toList();
  }
}
