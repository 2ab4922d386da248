package org.topofm.network;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.map.topomap.Picture;

/** A network that turns pictures into rows of numbers. */
public interface Encoder extends AutoCloseable {
  /** What results call it. */
  String name();

  /** The side of the pictures that it takes. */
  int side();

  /** The values that it gives for a picture. */
  int width();

  /** The layer that gives them, for the names of columns. */
  String layer();

  /** That layer and its network, for a sentence. */
  String source();

  /** Everything besides the picture that an embedding depends on, for the cache key. */
  String key();

  /** The weights, engine and precision, for provenance. */
  Map<String, String> describe();

  /** Embeds the pictures 0 to {@code count - 1}, with the same result at any thread count. */
  float[][] embed(int count, IntFunction<Picture> pictures, Workers workers, Progress progress);

  /** What a layer's name gains when it is averaged over this many parts a side. */
  static String suffix(int pooling) {
    return pooling == 1 ? "" : "_" + pooling + "x" + pooling;
  }

  /** The same for a sentence. */
  static String overParts(int pooling) {
    return pooling == 1
        ? ""
        : Text.format(", averaged over each of %1$dx%1$d parts of the picture", pooling);
  }

  /** How this machine would embed faster, in a sentence, if it would. */
  default Optional<String> advice() {
    return Optional.empty();
  }

  /** The columns of one feature's map, such as {@code katz.pool5-0}; an image has no feature. */
  default List<String> columns(String feature) {
    String prefix = (feature.isEmpty() ? "" : feature + ".") + layer() + "-";
    return IntStream.range(0, width()).mapToObj(unit -> prefix + unit).toList();
  }

  @Override
  void close();
}
