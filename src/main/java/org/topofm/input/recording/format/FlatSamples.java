package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.NumberType;
import org.topofm.input.recording.RawRecording;

/** Samples stored as one plain binary matrix, as BrainVision, EEGLAB and NPY files keep them. */
final class FlatSamples {
  private static final int CHUNK = 1 << 20;

  private FlatSamples() {}

  /**
   * A recording over {@code file}, once the file is known to be long enough.
   *
   * @param interleaved whether the channel is the fastest index
   * @param scale each channel's microvolts per stored unit
   */
  static RawRecording recording(
      Path file,
      long offset,
      NumberType type,
      ByteOrder order,
      int channels,
      long length,
      boolean interleaved,
      IntToDoubleFunction scale)
      throws IOException {
    RawRecording.checkSize(file, channels, length);
    BadInputException.requireFile(file);
    int size = type.bytes();
    long needed = offset + channels * length * size;
    if (Files.size(file) < needed) {
      throw new BadInputException(
          file,
          "the file is cut off: its header needs "
              + needed
              + " bytes, and it has "
              + Files.size(file),
          "copy or export it again");
    }
    int stride = interleaved ? channels * size : size;
    return new RawRecording(
        file,
        channels,
        length,
        (wanted, from, count) -> {
          double[][] window = new double[wanted.length][count];
          int step = Math.min(count, CHUNK / stride);
          ByteBuffer buffer = ByteBuffer.allocate(step * stride).order(order);
          try (FileChannel channel = FileChannel.open(file)) {
            for (int done = 0; done < count; done += step) {
              int part = Math.min(step, count - done);
              for (int c = 0; c < wanted.length; c++) {
                if (c == 0 || !interleaved) {
                  long frame = (interleaved ? 0 : wanted[c] * length) + from + done;
                  Binary.read(channel, offset + frame * stride, part * stride, buffer);
                }
                int first = interleaved ? wanted[c] * size : 0;
                double factor = scale.applyAsDouble(wanted[c]);
                for (int t = 0; t < part; t++) {
                  window[c][done + t] = factor * type.get(buffer, first + t * stride);
                }
              }
            }
          } catch (IOException e) {
            throw BadInputException.unreadable(file, e);
          }
          return window;
        });
  }

  /**
   * The file that goes with a header. One named like the header wins over the name written in it,
   * because renaming a pair leaves the old name inside, and that name may by now belong to another
   * recording.
   */
  static Optional<Path> findCompanion(Path header, String written, String usualExtension)
      throws IOException {
    String name = baseName(written);
    String extension =
        name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : usualExtension;
    Path usual = header.resolveSibling(Text.stem(header) + "." + Text.fileName(extension));
    if (!usual.equals(header) && Files.isRegularFile(usual)) {
      return Optional.of(usual);
    }
    try (Stream<Path> listing = Files.list(header.toAbsolutePath().getParent())) {
      List<Path> siblings =
          listing
              .filter(file -> !file.getFileName().equals(header.getFileName()))
              .sorted()
              .toList();
      String stem = Text.stem(header) + ".";
      for (String wanted : List.of(stem + extension, stem + usualExtension, name)) {
        for (Path file : siblings) {
          if (file.getFileName().toString().equalsIgnoreCase(wanted) && !Files.isDirectory(file)) {
            return Optional.of(file);
          }
        }
      }
      return Optional.empty();
    }
  }

  /** A warning if the file that a header names is there too, beside the one that was taken. */
  static Optional<String> rival(Path header, String written, Path taken) {
    String name = Text.fileName(baseName(written));
    Guess guess =
        Guess.unconfirmed(
            header.getFileName() + " is read with " + taken.getFileName(),
            "the two share a name, though the header names " + name + ", which is there too",
            "a folder that holds only one of them");
    return Optional.of(guess.remark())
        .filter(
            remark ->
                !name.equalsIgnoreCase(String.valueOf(taken.getFileName()))
                    && Files.isRegularFile(header.resolveSibling(name)));
  }

  /** The last part of a path that a file has written in it, with either kind of separator. */
  static String baseName(String written) {
    return written.substring(Math.max(written.lastIndexOf('/'), written.lastIndexOf('\\')) + 1);
  }

  static Path companion(Path header, String written, String usualExtension) throws IOException {
    return findCompanion(header, written, usualExtension)
        .orElseThrow(
            () ->
                new BadInputException(
                    header,
                    "its data file '" + written + "' is missing",
                    "put it in the same folder, named "
                        + Text.stem(header)
                        + "."
                        + usualExtension));
  }
}
