package org.topofm.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;

/** Whose segment each row of a table is. */
public record RowIndex(Roster roster, List<Row> rows) {
  /** One segment; {@code member} is its recording's position in the roster. */
  public record Row(int member, int segment) {}

  /** Rows for the given segments of each of the roster's recordings. */
  public static RowIndex of(Roster roster, IntFunction<IntStream> segments) {
    List<Row> rows = new ArrayList<>();
    for (int member = 0; member < roster.members().size(); member++) {
      for (int segment : segments.apply(member).toArray()) {
        rows.add(new Row(member, segment));
      }
    }
    return new RowIndex(roster, rows);
  }

  public int size() {
    return rows.size();
  }

  public Roster.Member member(int row) {
    return roster.members().get(rows.get(row).member());
  }

  public int[] labels(int[] which) {
    return Arrays.stream(which).map(row -> member(row).label()).toArray();
  }

  public int[] groups(int[] which) {
    return Arrays.stream(which).map(row -> member(row).group()).toArray();
  }

  /** The listed rows of each subject, or whatever else {@code key} names, in the names' order. */
  public List<int[]> by(Function<Roster.Member, String> key, int[] which) {
    List<Integer> boxed = Arrays.stream(which).boxed().toList();
    return Groups.sorted(boxed, row -> key.apply(member(row))).values().stream()
        .map(own -> own.stream().mapToInt(row -> row).toArray())
        .toList();
  }

  public int[] all() {
    return IntStream.range(0, size()).toArray();
  }

  /** The rows of the main cohort. */
  public int[] internal() {
    return Indices.where(size(), row -> !member(row).external());
  }

  /** The batches of the main cohort, in order. */
  public List<String> batches() {
    return Arrays.stream(internal())
        .mapToObj(row -> member(row).batch())
        .distinct()
        .sorted()
        .toList();
  }
}
