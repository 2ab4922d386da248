package org.topofm.input.recording.format;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.support.Writers;

/** One recording as the text files of each device, written from the makers' descriptions. */
final class DeviceFiles {
  static final int ROWS = 512;

  /** A file, and what it must read as. */
  record Sample(Path file, double rate, int channels) {}

  private DeviceFiles() {}

  static double value(int channel, int t) {
    return (t * 7 + channel * 13) % 31 - 15.5;
  }

  static List<Sample> all(Path folder) {
    String muse = "timestamps,TP9,AF7,AF8,TP10,Right AUX\n";
    Writers.text(
        folder.resolve("n.info"),
        "Number of EEG channels: 2\n"
            + "EEG sampling rate: 500 Samples/second\n"
            + "\tChannel 1: Fz\n"
            + "\tChannel 2: Cz\n");
    return List.of(
        sample(
            folder.resolve("gui4.txt"),
            200,
            4,
            "%OpenBCI Raw EEG Data\n%Number of channels = 4\n%Sample Rate = 200.0 Hz\n",
            t ->
                t % 201
                    + ","
                    + eeg(t, 4, 1)
                    + ",0.1,0.2,0.9,12:00:00.000,"
                    + (1_700_000_000_000L + t / 10 * 50)),
        sample(
            folder.resolve("gui6.txt"),
            250,
            2,
            "%OpenBCI Raw EXG Data\n"
                + "%Number of channels = 2\n"
                + "%Sample Rate = 250 Hz\n"
                + "Sample Index, EXG Channel 0, EXG Channel 1, Accel Channel 0, Other, Timestamp\n",
            t -> t % 256 + "," + eeg(t, 2, 1) + ",0." + t + ",192," + stamp(t / 12 * 12, 250)),
        sample(
            folder.resolve("daisy.csv"),
            125,
            16,
            "",
            t ->
                (t % 256 + "," + eeg(t, 16, 1) + ",0.5".repeat(13) + "," + stamp(t, 125) + ",0.0")
                    .replace(',', '\t')),
        sample(
            folder.resolve("monitor.csv"),
            256,
            4,
            "TimeStamp,Alpha_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,AUX_RIGHT,Gyro_X,Elements\n",
            t ->
                Text.format("2024-01-01 10:00:%06.3f,0.%d,%s,3,0.1", t / 256.0, t, eeg(t, 4, 1))
                    + (t == 99 ? "\n2024-01-01 10:00:00.390,,,,,,,,/muse/elements/blink" : "")),
        sample(
            folder.resolve("muse.csv"),
            256,
            4,
            muse,
            t -> stamp(t, 256) + "," + eeg(t, 4, 1) + ",7" + (t > 40 ? ",0" : "")),
        sample(
            folder.resolve("pro.csv"),
            128,
            2,
            "title:a, sampling rate:eeg_128;mot_32\n"
                + "Timestamp,EEG.Counter,EEG.AF3,EEG.O1,CQ.AF3,POW.AF3.Theta\n",
            t ->
                stamp(t, 128)
                    + ","
                    + t % 128
                    + ","
                    + eeg(t, 2, 1)
                    + ",4,"
                    + (t % 16 == 0 ? "1.5" : "")),
        sample(
            folder.resolve("bench.csv"),
            128,
            2,
            "title:a, sampling:128, labels:COUNTER AF3 O1 GYROX MARKER, chan:5\n",
            t -> t % 129 + "," + eeg(t, 2, 1) + "," + t + ",0"),
        sample(
            folder.resolve("vibe.csv"),
            512,
            2,
            "Time:512Hz,Epoch,C3,C4,Event Id,Event Date,Event Duration\n",
            t ->
                t / 512.0
                    + ","
                    + t / 32
                    + ","
                    + eeg(t, 2, 1)
                    + (t == 9 ? ",33025:33026,0.01:0.01,0:0" : ",,,")),
        sample(
            folder.resolve("n.easy"),
            500,
            2,
            "",
            t -> (eeg(t, 2, 1000) + ",0," + (1_700_000_000_000L + 2 * t)).replace(',', '\t')));
  }

  private static Sample sample(
      Path file, double rate, int channels, String head, IntFunction<String> row) {
    return new Sample(
        Writers.text(
            file,
            IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining("\n", head, "\n"))),
        rate,
        channels);
  }

  private static String eeg(int t, int channels, double gain) {
    return IntStream.range(0, channels)
        .mapToObj(c -> Text.number(gain * value(c, t)))
        .collect(Collectors.joining(","));
  }

  private static String stamp(int t, double rate) {
    return Text.format("%.6f", 1.7e9 + t / rate);
  }
}
