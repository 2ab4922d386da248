package org.topofm.feature;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One column of a feature table.
 *
 * @param channels the electrodes that it comes from: one, a pair, or none for an embedding
 */
public record Column(String name, String feature, List<String> channels) {
  /** Those of the upper triangle of a matrix of the channels, row by row. */
  static Stream<Column> ofPairs(String feature, List<String> channels) {
    return IntStream.range(0, channels.size())
        .boxed()
        .flatMap(
            i ->
                channels.stream()
                    .skip(i)
                    .map(
                        other ->
                            new Column(
                                feature + "." + channels.get(i) + "-" + other,
                                feature,
                                List.of(channels.get(i), other))));
  }
}
