package org.topofm.input.recording.format;

import java.nio.file.Path;
import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.table.SampleTable;

/** One column that holds each channel's samples in turn, as .eea files do. */
final class ChannelBlocks {
  /** The Moscow adolescents' files are a minute of these channels at 128 Hz. */
  private static final List<String> EEA =
      Text.split("F7 F3 F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2", " ");

  private static final int EEA_RATE = 128;

  private ChannelBlocks() {}

  static RawRecording of(SampleTable table, ReadOptions options) {
    List<double[]> rows = table.rows();
    Path file = table.file();
    boolean known =
        Text.extension(file).equals("eea")
            && rows.size() == EEA.size() * 60 * EEA_RATE
            && options.channels().isEmpty();
    int channels = known ? EEA.size() : options.channels().size();
    if (table.shape().width() != 1) {
      throw new BadInputException(
          file,
          "it has " + table.shape().width() + " columns, where --channels-in blocks takes one",
          "drop that flag, or check --decimal");
    }
    if (channels == 0 || rows.size() % channels != 0) {
      throw new BadInputException(
          file,
          channels == 0
              ? "its one column does not say how many channels it holds"
              : "its " + rows.size() + " values do not divide into " + channels + " channels",
          "pass --channels with every channel's name, in the file's order");
    }
    int length = rows.size() / channels;
    RawRecording raw =
        new RawRecording(file, channels, length, Samples.of((c, t) -> rows.get(c * length + t)[0]));
    raw.rate = options.rate() > 0 ? options.rate() : known ? EEA_RATE : table.shape().rate();
    if (known) {
      raw.labels = EEA;
      raw.notes.add(
          Guess.confirmed(
                  "An .eea file is read as "
                      + Text.number(raw.rate)
                      + " Hz, channels "
                      + String.join(" ", EEA),
                  "it has the length of the published files",
                  "--channels and --rate")
              .remark());
    }
    return raw;
  }
}
