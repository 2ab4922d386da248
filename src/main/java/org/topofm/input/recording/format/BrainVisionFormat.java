package org.topofm.input.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.NumberType;
import org.topofm.core.io.TextFiles;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.Span;
import org.topofm.input.recording.table.NumberStyle;

/** BrainVision: a text header, a data file and a marker file. */
final class BrainVisionFormat implements Format {
  private static final Map<String, NumberType> TYPES =
      Map.of(
          "int_16",
          NumberType.I2,
          "uint_16",
          NumberType.U2,
          "int_32",
          NumberType.I4,
          "ieee_float_32",
          NumberType.F4);

  private static final Pattern NEW_SEGMENT =
      Pattern.compile(
          "(?i)New Segment,[^,]*,\\s*(\\d{1,9})\\b(?:,[^,]*,[^,]*,([12]\\d{3})(\\d\\d)(\\d\\d))?");

  /** Analyzer's type, or a description as MNE-Python exports it; then the position and size. */
  private static final Pattern BAD_INTERVAL =
      Pattern.compile("(?i)(?:Bad[^,]*,[^,]*|[^,]*,\\s*Bad[^,]*),\\s*(\\d{1,9}),\\s*(\\d{1,9})\\b");

  /** A marker's type, description, position and size. */
  private static final Pattern MARKER =
      Pattern.compile("([^,]*),([^,]*),\\s*(\\d{1,9})\\s*(?:,\\s*(\\d{1,9}))?");

  /** The Recorder's table of channels: number, name, input, resolution, and then the cut-offs. */
  private static final Pattern FIRST_AMPLIFIER_ROW =
      Pattern.compile("(?m)^1 +\\S+ +\\d+ +[\\d.]+ +(?:\\S?V +)?(\\S.*)$");

  @Override
  public List<String> extensions() {
    return List.of("vhdr");
  }

  @Override
  public boolean recognises(byte[] head) {
    return new String(head, TextFiles.charset(head))
        .matches("(?is)\\W{0,3}Brain ?Vision[^\\n]{0,40}Header File.*");
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    Ini header = Ini.read(file);
    if (!header.is("common infos.datatype", "timedomain", "timedomain")) {
      throw new BadInputException(
          file, "it holds spectra, not a time series", "export the continuous data");
    }
    int channels =
        (int) header.number("common infos.numberofchannels", "", 1, RawRecording.MOST_CHANNELS);
    List<String> labels = new ArrayList<>();
    Set<Integer> auxiliary = new HashSet<>();
    double[] scales = new double[channels];
    for (int c = 0; c < channels; c++) {
      String key = "channel infos.ch" + (c + 1);
      List<String> parts =
          Arrays.stream((header.required(key) + ",,,").split(",", -1)).map(Text::trim).toList();
      OptionalDouble unit =
          parts.get(3).isEmpty() ? OptionalDouble.of(1) : RawRecording.microvolts(parts.get(3));
      if (unit.isEmpty()) {
        auxiliary.add(c);
      }
      labels.add(parts.get(0).replace("\\1", ","));
      scales[c] =
          unit.orElse(1)
              * header.parse(key, parts.get(2).isEmpty() ? "1" : parts.get(2), -1e12, 1e12);
    }
    String written = header.required("common infos.datafile");
    Path data = FlatSamples.companion(file, written, "eeg");
    boolean interleaved =
        header
            .choice(
                "common infos.dataorientation", "multiplexed", List.of("multiplexed", "vectorized"))
            .equals("multiplexed");
    RawRecording raw =
        header
                .choice("common infos.dataformat", "ascii", List.of("binary", "ascii"))
                .equals("binary")
            ? binary(header, data, scales, interleaved)
            : ascii(header, data, scales, interleaved);
    raw.rate =
        new BigDecimal(1e6 / header.number("common infos.samplinginterval", "", 1e-3, 1e12))
            .round(new MathContext(8))
            .doubleValue();
    raw.labels = labels;
    raw.inMicrovolts = true;
    Matcher filters = FIRST_AMPLIFIER_ROW.matcher(TextFiles.read(file));
    if (filters.find()) {
      List<String> cutOffs = Text.split(filters.group(1), "\\s");
      raw.setup.put(RawRecording.FILTERS, String.join(" ", cutOffs));
      // The high-pass is a time constant, unless its heading says hertz.
      double low = NumberUtils.toDouble(cutOffs.get(0));
      raw.filtered(
          low == 0 || TextFiles.read(file).contains("Low Cutoff [Hz]")
              ? low
              : 1 / (2 * Math.PI * low),
          cutOffs.size() > 1 ? NumberUtils.toDouble(cutOffs.get(1)) : 0);
    }
    raw.auxiliary.addAll(auxiliary);
    for (int c = 0; c < channels; c++) {
      raw.positions.put(
          labels.get(c), position(header.values.getOrDefault("coordinates.ch" + (c + 1), "")));
    }
    FlatSamples.rival(file, written, data).ifPresent(raw.notes::add);
    Optional<Path> markers =
        FlatSamples.findCompanion(
            file, header.values.getOrDefault("common infos.markerfile", ""), "vmrk");
    if (markers.isPresent() && Files.size(markers.get()) > 0) {
      Ini.read(markers.get()).values.values().forEach(marker -> addMarker(marker, raw));
    }
    return raw;
  }

  /** An event is named {@code type/description}, as in MNE-Python. Positions count from 1. */
  private static void addMarker(String marker, RawRecording raw) {
    Matcher bad = BAD_INTERVAL.matcher(marker);
    Matcher pause = NEW_SEGMENT.matcher(marker);
    Matcher event = MARKER.matcher(marker);
    if (bad.lookingAt()) {
      int first = Integer.parseInt(bad.group(1)) - 1;
      raw.badSpans.add(new Span(first, first + Math.max(1, Integer.parseInt(bad.group(2)))));
    } else if (pause.lookingAt()) {
      raw.breaks.add(Integer.parseInt(pause.group(1)) - 1);
      if (pause.group(2) != null) {
        raw.setup.putIfAbsent(
            RawRecording.DAY, pause.group(2) + "-" + pause.group(3) + "-" + pause.group(4));
      }
    } else if (event.lookingAt()) {
      String name =
          (event.group(1) + "/" + event.group(2)).replace("\\1", ",").replaceAll("^/|/$", "");
      raw.events.add(
          new Event(
              name,
              (Integer.parseInt(event.group(3)) - 1) / raw.rate,
              NumberUtils.toInt(event.group(4)) / raw.rate));
    }
  }

  /** From a radius, degrees down from the top, and degrees from the right ear towards the nose. */
  private static Position position(String coordinates) {
    double[] parts =
        Text.split(coordinates, ",").stream()
            .mapToDouble(part -> NumberStyle.EITHER.parse(part).orElse(Double.NaN))
            .toArray();
    return parts.length == 3 && parts[0] > 0
        ? Position.polar(parts[1], 90 - parts[2])
        : new Position(0, 0, 0);
  }

  private static RawRecording binary(Ini header, Path data, double[] scales, boolean interleaved)
      throws IOException {
    NumberType type =
        requireNonNull(
            TYPES.get(
                header.choice(
                    "binary infos.binaryformat", "int_16", new TreeSet<>(TYPES.keySet()))));
    long offset = (long) header.number("binary infos.dataoffset", "0", 0, 1e12);
    long bytes =
        Files.size(data) - offset - (long) header.number("binary infos.trailersize", "0", 0, 1e12);
    long declared = (long) header.number("common infos.datapoints", "0", 0, 1e12);
    int frame = scales.length * type.bytes();
    long whole = bytes / frame;
    boolean cut = declared > 0 ? declared > whole : bytes % frame != 0;
    // Where the channels lie one after another, a cut file has lost whole channels.
    if (cut && (!interleaved || whole < 1)) {
      throw new BadInputException(
          data,
          "the file is cut off, or does not hold the "
              + scales.length
              + " channels that its header names",
          "copy it again");
    }
    ByteOrder order =
        header.is("binary infos.usebigendianorder", "no", "yes")
            ? ByteOrder.BIG_ENDIAN
            : LITTLE_ENDIAN;
    long length = interleaved || declared == 0 ? whole : declared;
    RawRecording raw =
        FlatSamples.recording(
            data, offset, type, order, scales.length, length, interleaved, c -> scales[c]);
    if (cut || (declared > 0 && declared != length)) {
      raw.notes.add(
          Remarks.warning(
              Text.format(
                  "%s: its size does not match its header; the %d whole samples are read. If the"
                      + " recording was not interrupted, copy it again and check NumberOfChannels.",
                  data, length)));
    }
    return raw;
  }

  private static RawRecording ascii(Ini header, Path data, double[] scales, boolean interleaved)
      throws IOException {
    int skipLines = (int) header.number("ascii infos.skiplines", "0", 0, 1e6);
    int skipColumns = (int) header.number("ascii infos.skipcolumns", "0", 0, 1e6);
    boolean comma = header.is("ascii infos.decimalsymbol", ".", ",");
    NumberStyle style = new NumberStyle(!comma, comma);
    List<double[]> rows = new ArrayList<>();
    try (BufferedReader reader = TextFiles.open(data)) {
      int number = 0;
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        if (++number <= skipLines || line.isBlank()) {
          continue;
        }
        String where = data + ", line " + number;
        double[] row =
            Text.split(line, comma ? "[\\s;]+" : "[\\s;,]+").stream()
                .skip(skipColumns)
                .mapToDouble(
                    cell ->
                        style
                            .parse(cell)
                            .orElseThrow(
                                () ->
                                    new BadInputException(
                                        where,
                                        "'" + Text.brief(cell) + "' is not a number",
                                        "check SkipLines, SkipColumns and DecimalSymbol in the"
                                            + " header")))
                .toArray();
        int expected =
            interleaved ? scales.length : rows.isEmpty() ? row.length : rows.get(0).length;
        if (row.length != expected) {
          throw new BadInputException(
              where,
              "the row has " + row.length + " values, not " + expected,
              "repair the line, or export the file again");
        }
        rows.add(row);
      }
    }
    if (!interleaved && rows.size() != scales.length) {
      throw new BadInputException(
          data,
          "it has " + rows.size() + " rows for " + scales.length + " channels",
          "export the file again");
    }
    int length = interleaved ? rows.size() : rows.get(0).length;
    if (length < header.number("common infos.datapoints", "0", 0, 1e12)) {
      throw new BadInputException(
          data,
          "the file is cut off: it has fewer samples than its header's DataPoints",
          "copy it again");
    }
    return new RawRecording(
        data,
        scales.length,
        length,
        Samples.of((c, t) -> scales[c] * (interleaved ? rows.get(t)[c] : rows.get(c)[t])));
  }

  /** A header's values, by lower-case {@code section.key}. */
  private record Ini(Path file, Map<String, String> values) {
    static Ini read(Path file) {
      Map<String, String> values = new LinkedHashMap<>();
      String section = "";
      for (String line : TextFiles.read(file).lines().map(Text::trim).toList()) {
        int equals = line.indexOf('=');
        if (line.startsWith("[") && line.endsWith("]")) {
          section = Text.lower(Text.trim(line.substring(1, line.length() - 1)));
        } else if (equals > 0 && !line.startsWith(";")) {
          values.putIfAbsent(
              section + "." + Text.lower(Text.trim(line.substring(0, equals))),
              Text.trim(line.substring(equals + 1)));
        }
      }
      return new Ini(file, values);
    }

    String required(String key) {
      String value = values.get(key);
      if (value == null) {
        throw new BadInputException(
            file, "the header lacks " + name(key), "restore it, or export the recording again");
      }
      return value;
    }

    boolean is(String key, String usual, String wanted) {
      return values.getOrDefault(key, usual).equalsIgnoreCase(wanted);
    }

    String choice(String key, String usual, Collection<String> valid) {
      return Names.require(file, name(key), Text.lower(values.getOrDefault(key, usual)), valid);
    }

    /** The key's number; it is required if {@code usual} is empty. */
    double number(String key, String usual, double least, double most) {
      return parse(
          key, usual.isEmpty() ? required(key) : values.getOrDefault(key, usual), least, most);
    }

    double parse(String key, String text, double least, double most) {
      double value = NumberStyle.EITHER.parse(text).orElse(Double.NaN);
      if (!(value >= least && value <= most)) {
        throw new BadInputException(
            file,
            name(key) + " has the impossible value '" + Text.brief(text) + "'",
            "restore the header, or export the recording again");
      }
      return value;
    }

    private static String name(String key) {
      return "[" + key.replace(".", "] ");
    }
  }
}
