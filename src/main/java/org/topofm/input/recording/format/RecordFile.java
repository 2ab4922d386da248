package org.topofm.input.recording.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.NumberType;
import org.topofm.core.math.Indices;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Samples;

/**
 * A file whose samples lie in records of equal length, as in EDF, BDF and GDF.
 *
 * @param seconds how long a record lasts
 * @param kept the signals that the analysis will use, which set the rate
 */
record RecordFile(
    EdfSamples.Records layout,
    List<EdfSamples.Signal> signals,
    double seconds,
    List<EdfSamples.Signal> kept) {
  static final int LARGEST_RECORD = 1 << 26;

  private static final Pattern CUT_OFF =
      Pattern.compile("(?i)\\b([HL])P: ?(\\d{1,6}(?:\\.\\d+)?) ?Hz");

  /** If the analysis uses none of the signals, all are kept. */
  static RecordFile of(
      EdfSamples.Records layout,
      List<EdfSamples.Signal> signals,
      double seconds,
      ReadOptions options) {
    RawRecording names =
        new RawRecording(layout.file(), signals.size(), 1, Samples.of(new double[0][]));
    names.labels = signals.stream().map(EdfSamples.Signal::label).toList();
    List<Channel> channels = new ChannelNaming(layout.file(), names, options.naming()).channels();
    int[] used = Indices.where(signals.size(), c -> channels.get(c).leftOut() == null);
    RecordFile file =
        new RecordFile(
            layout,
            signals,
            seconds,
            used.length == 0 ? signals : Arrays.stream(used).mapToObj(signals::get).toList());
    RawRecording.checkSize(layout.file(), signals.size(), (long) layout.count() * file.perRecord());
    return file;
  }

  /** The samples of a record at the recording's rate. */
  int perRecord() {
    return kept.stream().mapToInt(EdfSamples.Signal::perRecord).max().orElseThrow();
  }

  /**
   * The recording.
   *
   * @param pauses the seconds that are missing before some records
   * @param declared the header's count of records; below 1 if the recorder did not finish the
   *     header
   * @param filters each signal's own words on how it was filtered
   */
  RawRecording recording(
      SortedMap<Integer, Double> pauses,
      long declared,
      Function<EdfSamples.Signal, String> filters) {
    int perRecord = perRecord();
    RawRecording raw =
        new RawRecording(
            layout.file(),
            signals.size(),
            (long) layout.count() * perRecord,
            new EdfSamples(layout, signals, perRecord, List.copyOf(pauses.keySet())));
    raw.rate = new BigDecimal(perRecord / seconds).round(new MathContext(12)).doubleValue();
    raw.labels = signals.stream().map(EdfSamples.Signal::label).toList();
    raw.inMicrovolts = kept.stream().allMatch(EdfSamples.Signal::voltage);
    pauses.forEach((record, missing) -> raw.pause(record * perRecord, missing * raw.rate));
    addTriggers(raw);
    Map<String, Double> cutOffs = new HashMap<>();
    CUT_OFF
        .matcher(filters.apply(kept.get(0)))
        .results()
        .forEach(each -> cutOffs.put(Text.lower(each.group(1)), Double.valueOf(each.group(2))));
    raw.filtered(cutOffs.getOrDefault("h", 0.0), cutOffs.getOrDefault("l", 0.0));
    if (kept.stream().anyMatch(signal -> signal.perRecord() < perRecord)) {
      raw.notes.add(
          "The file mixes rates; slower channels are interpolated to "
              + Text.number(raw.rate)
              + " Hz.");
    }
    if (declared > 0 && declared != layout.count()) {
      raw.notes.add(
          Remarks.warning(
              Text.format(
                  "%s: its header counts %d records, and it holds %d whole ones, which are read. If"
                      + " the recording was not interrupted, copy the file again.",
                  layout.file(), declared, layout.count())));
    }
    return raw;
  }

  /** A trigger is read at its own rate. BioSemi's is the low 16 bits of the stored number. */
  private void addTriggers(RawRecording raw) {
    raw.triggersKnown = true;
    for (int channel : Triggers.among(raw.labels)) {
      EdfSamples.Signal signal = signals.get(channel);
      boolean bits = signal.type() == NumberType.I3 && signal.label().equalsIgnoreCase("Status");
      int perRecord = signal.perRecord();
      Samples codes =
          new EdfSamples(
              layout,
              List.of(
                  bits
                      ? new EdfSamples.Signal(
                          "", signal.offset(), signal.type(), perRecord, 1, 0, false)
                      : signal),
              perRecord,
              List.of());
      raw.coded.add(
          () ->
              Triggers.events(
                  codes, 0, layout.count() * perRecord, perRecord / seconds, bits ? 0xFFFF : -1));
    }
  }
}
