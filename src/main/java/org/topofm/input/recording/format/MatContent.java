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

/**
 * The numbers and text of a MAT file of either version or of an NPZ, by dotted name such as {@code
 * EEG.chanlocs.labels}. Cells and struct arrays give a name several values, in order.
 */
final class MatContent {
  /** Structs nested deeper than this are not searched. */
  static final int DEPTH = 5;

  private final Map<String, List<Block>> numbers = new LinkedHashMap<>();
  private final Map<String, List<String>> texts = new LinkedHashMap<>();

  private final Map<String, List<String>> spelt = new HashMap<>();

  /** The variables that hold Python objects, which are never read. */
  final List<String> pickled = new ArrayList<>();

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

  void add(String name, Block value) {
    numbers.computeIfAbsent(name, key -> new ArrayList<>()).add(value);
    spelt
        .computeIfAbsent(name, key -> new ArrayList<>())
        .add(value.size() == 1 ? String.valueOf(value.all()[0]) : "");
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

  List<Block> numbers(String name) {
    return numbers.getOrDefault(name, List.of());
  }

  List<String> texts(String name) {
    return texts.getOrDefault(name, List.of());
  }

  OptionalDouble scalar(String name) {
    return numbers(name).stream()
        .filter(each -> each.size() == 1)
        .mapToDouble(each -> each.all()[0])
        .findFirst();
  }
}
