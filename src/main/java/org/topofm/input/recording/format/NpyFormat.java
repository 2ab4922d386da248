package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Npy;
import org.topofm.core.io.Unpacked;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/** NumPy's files: one array in an NPY, or several by name in an NPZ. Nothing is unpickled. */
final class NpyFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("npy", "npz");
  }

  @Override
  public boolean recognises(byte[] head) {
    return Npy.matches(head);
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    if (!Npy.matches(Binary.head(file, 8)) && Text.extension(file).equals("npz")) {
      RawRecording raw = new NamedArrays(file, variables(file), options).recording();
      raw.setup.put("file format", "npz");
      return raw;
    }
    Npy header = Npy.of(file);
    long[] shape = header.shape();
    if (shape.length > 2) {
      return new NamedArrays(file, variables(file), options).recording();
    }
    long columns = shape.length == 2 ? shape[1] : shape.length;
    long rows = shape.length == 0 ? 1 : shape[0];
    boolean inRows = RawRecording.channelsInRows(file, rows, columns, options);
    RawRecording.checkSize(file, inRows ? rows : columns, inRows ? columns : rows);
    return FlatSamples.recording(
        file,
        header.offset(),
        header.type(),
        header.order(),
        (int) (inRows ? rows : columns),
        inRows ? columns : rows,
        inRows == header.fortran(),
        c -> 1);
  }

  /** The arrays of an NPZ by their names, or that of an NPY under its file's. */
  static MatContent variables(Path file) throws IOException {
    MatContent content = new MatContent();
    try (Stream<Path> files =
        Npy.matches(Binary.head(file, 8)) ? Stream.of(file) : Files.list(Unpacked.of(file))) {
      for (Path array : files.filter(Files::isRegularFile).sorted().toList()) {
        add(content, array);
      }
    }
    return content;
  }

  private static void add(MatContent content, Path file) throws IOException {
    String name = Text.stem(file);
    Optional<List<String>> strings = Npy.strings(file);
    if (strings.isPresent()) {
      strings.get().forEach(text -> content.add(name, text));
    } else if (Npy.pickled(file)) {
      content.pickled.add(name);
    } else {
      Npy header = Npy.of(file);
      if (Arrays.stream(header.shape()).anyMatch(side -> side > Integer.MAX_VALUE)) {
        throw new BadInputException(file, "the array is too large", "split it");
      }
      content.add(
          name,
          new Block(
              Arrays.stream(header.shape()).mapToInt(side -> (int) side).toArray(),
              header.fortran(),
              (from, count) -> header.values(file, from, count)));
    }
  }
}
