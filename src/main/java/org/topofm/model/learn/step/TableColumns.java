package org.topofm.model.learn.step;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.core.math.Indices;
import org.topofm.feature.Column;

/** A table's columns, the block of each, and the channels that they were computed from. */
public record TableColumns(List<Column> all, int[] blocks, List<String> channels) {
  public static TableColumns of(List<List<Column>> byBlock, List<String> channels) {
    IntStream blocks =
        IntStream.range(0, byBlock.size()).flatMap(b -> byBlock.get(b).stream().mapToInt(c -> b));
    return new TableColumns(
        byBlock.stream().flatMap(List::stream).toList(), blocks.toArray(), channels);
  }

  public TableColumns only(int[] kept) {
    return new TableColumns(
        Arrays.stream(kept).mapToObj(all::get).toList(), Indices.pick(blocks, kept), channels);
  }
}
