package org.topofm.input.recording.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.Sidecars;

/** A folder that is one recording, with a text file a channel, named after its electrode. */
final class ChannelFiles {
  private ChannelFiles() {}

  static RawRecording read(Path folder, ReadOptions options) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.list(folder)) {
      files = all.filter(RecordingReader::isChannelFile).sorted().toList();
    }
    RawRecording.checkSize(folder, files.size(), 1);
    ReadOptions plain =
        new ReadOptions(
            options.rate(),
            ReadOptions.NONE.naming(),
            "",
            Orientation.AUTO,
            options.decimal(),
            Sidecars.NONE,
            EventChoice.NONE);
    double[][] values = new double[files.size()][];
    RawRecording last = null;
    for (int c = 0; c < values.length; c++) {
      BadInputException.requireFile(files.get(c));
      last = new TextFormat().read(files.get(c), plain);
      if (last.channels != 1 || (c > 0 && last.length != values[0].length)) {
        throw new BadInputException(
            files.get(c),
            last.channels != 1
                ? "it holds " + last.channels + " channels, not one"
                : Text.format(
                    "it has %d samples, and %s has %d",
                    last.length, files.get(0).getFileName(), values[0].length),
            "keep only the channels' files in the folder, each with one column of the same length");
      }
      values[c] = last.samples.read(new int[1], 0, last.length)[0];
    }
    RawRecording raw =
        new RawRecording(folder, values.length, values[0].length, Samples.of(values));
    raw.labels = files.stream().map(Text::stem).toList();
    raw.rate = requireNonNull(last).rate;
    raw.breaks.addAll(last.breaks);
    return raw;
  }
}
