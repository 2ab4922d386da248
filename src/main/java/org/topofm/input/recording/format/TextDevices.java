package org.topofm.input.recording.format;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Text;

/** The table of devices whose text files are recognised. The first that matches is taken. */
final class TextDevices {
  private static final String EXG = "(EXG Channel \\d+)";
  private static final String SAMPLE_RATE = "Sample Rate = ([\\d.]+)";
  private static final String NONE = "(?!)";
  private static final TextDevice.Columns HEADER = (description, header, width) -> header;

  /** BrainFlow writes no header. Every board's rows end in a Unix time and a marker. */
  private static final String BRAINFLOW =
      "(?m)^first row:(?:[^,\\n]*,){%d}[1-3]\\d{9}\\.\\d+,[^,\\n]*$(?s).*^header:$";

  static final List<TextDevice> ALL =
      List.of(
          new TextDevice(
              "OpenBCI GUI 5 or 6",
              "header:Sample Index,EXG Channel 0",
              HEADER,
              EXG,
              "Timestamp",
              SAMPLE_RATE,
              0,
              1),
          new TextDevice(
              "OpenBCI GUI 4",
              "OpenBCI Raw EEG Data",
              TextDevices::openBci,
              EXG,
              "Timestamp",
              SAMPLE_RATE,
              0,
              1),
          brainFlow("Cyton", 24, 250, 1, numbered(8)),
          brainFlow("Cyton and Daisy", 32, 125, 1, numbered(16)),
          brainFlow("Ganglion", 15, 200, 1, numbered(4)),
          brainFlow("Ganglion on WiFi", 25, 1600, 1, numbered(4)),
          brainFlow("Muse", 8, 256, 1, numbered(4)),
          brainFlow("FreeEEG32", 35, 512, 1, numbered(32)),
          brainFlow("Unicorn", 19, 250, 0, Text.split("Fz C3 Cz C4 Pz PO7 Oz PO8", " ")),
          new TextDevice(
              "Mind Monitor",
              "header:TimeStamp,.*RAW_TP9",
              HEADER,
              "RAW_(\\w+)",
              "TimeStamp",
              NONE,
              256,
              1),
          new TextDevice(
              "muse-lsl",
              "header:timestamps,TP9,AF7,AF8,TP10",
              TextDevices::museLsl,
              "(TP9|AF7|AF8|TP10)",
              "timestamps",
              NONE,
              256,
              1),
          new TextDevice(
              "EmotivPRO",
              "header:.*EEG\\.Counter",
              HEADER,
              "EEG\\.([A-Z][A-Za-z]?[\\dz]\\d?)",
              "Timestamp",
              "eeg_(\\d+)",
              0,
              1),
          new TextDevice(
              "Emotiv TestBench",
              "labels: ?(COUNTER|Counter)",
              TextDevices::emotiv,
              "([A-Z][A-Za-z]?[\\dz]\\d?)",
              "",
              "sampling: ?(\\d+)",
              0,
              1),
          new TextDevice(
              "OpenViBE",
              "header:Time:[\\d.]+Hz,Epoch",
              HEADER,
              "(?!Time:|Epoch$|Event )(.+)",
              "Time:.*",
              "Time:([\\d.]+)Hz",
              0,
              1),
          new TextDevice(
              "Neuroelectrics",
              "(?im)^file:.*\\.easy$",
              TextDevices::neuroelectrics,
              "EEG (.+)",
              "time \\(ms\\)",
              "EEG sampling rate: ([\\d.]+)",
              500,
              1e-3));

  /** Rows like BrainFlow's, of a board that is not listed. */
  static final String UNKNOWN_BOARD = BRAINFLOW.replace("%d", "3,");

  private TextDevices() {}

  private static TextDevice brainFlow(
      String board, int width, double rate, int first, List<String> eeg) {
    List<String> names = new ArrayList<>(Collections.nCopies(width, ""));
    for (int c = 0; c < eeg.size(); c++) {
      names.set(first + c, "EEG " + eeg.get(c));
    }
    names.set(width - 2, "Timestamp");
    names.set(width - 1, "marker");
    return new TextDevice(
        "BrainFlow, " + board,
        Text.format(BRAINFLOW, width - 2),
        (description, header, count) -> names,
        "EEG (.+)",
        "Timestamp",
        NONE,
        rate,
        1);
  }

  private static List<String> numbered(int count) {
    return IntStream.range(0, count).mapToObj(c -> "EXG Channel " + c).toList();
  }

  /** An index, the channels, three of the accelerometer, a clock time and, later, a Unix time. */
  private static List<String> openBci(String description, List<String> header, int width) {
    int count =
        number(
            description, "Number of channels = (\\d{1,3})", width > 19 ? 16 : width > 11 ? 8 : 4);
    List<String> names =
        padded(Stream.concat(Stream.of(""), numbered(count).stream()).toList(), width);
    names.set(width - 1, width > count + 4 ? "Timestamp" : names.get(width - 1));
    return names;
  }

  /** Rows gain a marker column when a marker stream starts, and the header does not. */
  private static List<String> museLsl(String description, List<String> header, int width) {
    return Stream.concat(header.stream(), Stream.of("marker")).toList();
  }

  private static List<String> emotiv(String description, List<String> header, int width) {
    Matcher labels = Pattern.compile("labels:([^,\\n]*)").matcher(description);
    return labels.find() ? padded(Text.split(labels.group(1), " "), width) : List.of();
  }

  /** The channels that the .info lists, perhaps three of the accelerometer, a marker and a time. */
  private static List<String> neuroelectrics(String description, List<String> header, int width) {
    int count =
        number(
            description,
            "Number of EEG channels: (\\d{1,3})",
            width > 33 ? 32 : width > 21 ? 20 : 8);
    List<String> names = new ArrayList<>();
    for (int c = 1; c <= count; c++) {
      Matcher label = Pattern.compile("(?m)^\\s*Channel " + c + ": *(\\S+)").matcher(description);
      names.add("EEG " + (label.find() ? label.group(1) : "ch" + c));
    }
    List<String> all = padded(names, width);
    all.set(width - 1, "time (ms)");
    if (width - 2 >= count) {
      all.set(width - 2, "marker");
    }
    return all;
  }

  private static int number(String description, String pattern, int usual) {
    Matcher found = Pattern.compile(pattern).matcher(description);
    return found.find() ? Integer.parseInt(found.group(1)) : usual;
  }

  private static List<String> padded(List<String> names, int width) {
    return new ArrayList<>(
        Stream.concat(names.stream(), Stream.generate(() -> "")).limit(width).toList());
  }
}
