package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.Samples;

/**
 * The numbers and text of a MAT file of either version, by dotted name such as {@code
 * EEG.chanlocs.labels}. Cells and struct arrays give a name several values, in order.
 */
final class MatContent {
  /** Structs nested deeper than this are not searched. */
  static final int DEPTH = 5;

  private final Map<String, List<Numbers>> numbers = new LinkedHashMap<>();
  private final Map<String, List<String>> texts = new LinkedHashMap<>();

  private final Map<String, List<String>> spelt = new HashMap<>();

  /** A numeric array in MATLAB's column-major order. */
  record Numbers(int[] shape, double[] values) {
    /** The values as a recording; {@code interleaved} if the channel is the fastest index. */
    RawRecording recording(Path file, int channels, boolean interleaved) {
      int length = values.length / Math.max(1, channels);
      return new RawRecording(
          file,
          channels,
          length,
          Samples.of((c, t) -> values[interleaved ? t * channels + c : c * length + t]));
    }
  }

  static MatContent read(Path file) throws IOException {
    MatContent content = new MatContent();
    String head = new String(Binary.head(file, 128), ISO_8859_1);
    try {
      if (head.startsWith("MATLAB 7.3")) {
        Mat73Reader.read(file, content);
      } else if (head.length() == 128 && (head.endsWith("IM") || head.endsWith("MI"))) {
        Mat5Reader.read(file, content);
      } else {
        throw new BadInputException(
            file,
            "not a MAT file of version 5 to 7.3, or cut off",
            "save it again with MATLAB's -v7 or scipy.io.savemat");
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      // The MAT and HDF5 libraries report damage with every kind of exception.
      throw new BadInputException(
          file, "the MAT file is damaged or cut off", "copy or export it again");
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          file,
          "the MAT file is damaged, or its arrays do not fit in memory",
          "raise the heap with TOPOFM_JAVA_OPTS=-Xmx16g, or export it as EDF");
    }
    return content;
  }

  static String child(String parent, String field) {
    return parent.isEmpty() ? field : parent + "." + field;
  }

  void add(String name, Numbers value) {
    numbers.computeIfAbsent(name, key -> new ArrayList<>()).add(value);
    spelt
        .computeIfAbsent(name, key -> new ArrayList<>())
        .add(value.values().length == 1 ? String.valueOf(value.values()[0]) : "");
  }

  void add(String name, String value) {
    texts.computeIfAbsent(name, key -> new ArrayList<>()).add(Text.trim(value));
    spelt.computeIfAbsent(name, key -> new ArrayList<>()).add(Text.trim(value));
  }

  /** A field of each element of a struct array, where texts, numbers and empties may be mixed. */
  List<String> column(String name) {
    return spelt.getOrDefault(name, List.of());
  }

  Set<String> numberNames() {
    return numbers.keySet();
  }

  Set<String> textNames() {
    return texts.keySet();
  }

  List<Numbers> numbers(String name) {
    return numbers.getOrDefault(name, List.of());
  }

  List<String> texts(String name) {
    return texts.getOrDefault(name, List.of());
  }

  OptionalDouble scalar(String name) {
    return numbers(name).stream()
        .filter(each -> each.values().length == 1)
        .mapToDouble(each -> each.values()[0])
        .findFirst();
  }
}
