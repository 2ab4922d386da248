package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;

/** Formats that topofm knows and does not read, each with how to convert it. */
public final class ForeignFormats {
  /** {@code magic} matches the start of a file; {@code reader} is MNE-Python's. */
  private record Foreign(String name, String extension, String magic, String reader) {}

  private static final List<Foreign> KNOWN =
      List.of(
          new Foreign(
              "Neuroscan or ANT CNT",
              "cnt",
              "Version 3\\.0|(RIFF|RF64).{4,8}CNT ",
              "mne.io.read_raw_cnt or read_raw_ant"),
          new Foreign("XDF", "xdf", "XDF:", "mnelab.io.xdf.read_raw_xdf"),
          new Foreign("EGI MFF", "mff", "(?!)", "mne.io.read_raw_egi"),
          new Foreign("Persyst", "lay", "\\[FileInfo\\]", "mne.io.read_raw_persyst"),
          new Foreign(
              "Nihon Kohden", "21e", "(EEG-[12]\\d00|QI-403A|DAE-2100)", "mne.io.read_raw_nihon"),
          new Foreign("Neuroelectrics NEDF", "nedf", "<nedf", "mne.io.read_raw_nedf"));

  private ForeignFormats() {}

  /** The error for a file or folder of such a format, by its name or its first bytes. */
  public static Optional<BadInputException> refusal(Path file) {
    String head = Files.isRegularFile(file) ? new String(Binary.head(file, 32), ISO_8859_1) : "";
    return KNOWN.stream()
        .filter(
            format ->
                format.extension.equals(Text.extension(file))
                    || head.matches("(?s)(" + format.magic + ").*"))
        .findFirst()
        .map(
            format ->
                new BadInputException(
                    file,
                    "this is the " + format.name + " format, which topofm does not read",
                    "convert it in Python: open it with "
                        + format.reader
                        + ", and then raw.save('NAME_raw.fif')"));
  }
}
