package org.topofm.api;

import java.nio.file.Path;
import java.util.List;
import org.topofm.input.recording.Window;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;

/**
 * How to read a cohort whose files do not say everything. Each method does what the command line's
 * flag of its name does, and returns this object.
 *
 * <pre>{@code
 * topofm.read(folder, new Reading().labels(table).labelColumn("Group").include("*_rest.edf"));
 * }</pre>
 */
public final class Reading {
  ReadRequest request = ReadRequest.NONE;

  public Reading() {}

  /** 0 leaves the rate to the files. */
  public Reading rate(double hertz) {
    return with(ReadFlag.RATE, hertz == 0 ? List.of() : List.of(String.valueOf(hertz)));
  }

  public Reading channels(List<String> names) {
    return with(ReadFlag.CHANNELS, names);
  }

  /** {@code rows}, {@code columns}, {@code blocks} or {@code files}. */
  public Reading channelsIn(String how) {
    return with(ReadFlag.CHANNELS_IN, how);
  }

  public Reading names(Path table) {
    return with(ReadFlag.NAMES, table.toString());
  }

  public Reading exclude(List<String> names) {
    return with(ReadFlag.EXCLUDE, names);
  }

  public Reading variable(String name) {
    return with(ReadFlag.VARIABLE, name);
  }

  /** {@code point} or {@code comma}. */
  public Reading decimal(String mark) {
    return with(ReadFlag.DECIMAL, mark);
  }

  public Reading positions(Path file) {
    return with(ReadFlag.POSITIONS, file.toString());
  }

  /** With the file's axes, such as {@code ALS}. */
  public Reading positions(Path file, String axes) {
    return positions(file).with(ReadFlag.AXES, axes);
  }

  public Reading sheet(String name) {
    return with(ReadFlag.SHEET, name);
  }

  public Reading include(String glob) {
    return with(ReadFlag.INCLUDE, glob);
  }

  public Reading task(String name) {
    return with(ReadFlag.TASK, name);
  }

  public Reading session(String name) {
    return with(ReadFlag.SESSION, name);
  }

  public Reading labels(Path table) {
    return with(ReadFlag.LABELS, table.toString());
  }

  public Reading subjectColumn(String name) {
    return with(ReadFlag.SUBJECT_COLUMN, name);
  }

  public Reading labelColumn(String name) {
    return with(ReadFlag.LABEL_COLUMN, name);
  }

  public Reading labelPattern(String regex) {
    return with(ReadFlag.LABEL_PATTERN, regex);
  }

  public Reading subjectPattern(String regex) {
    return with(ReadFlag.SUBJECT_PATTERN, regex);
  }

  /** {@code same} or {@code different}. */
  public Reading namesakes(String reading) {
    return with(ReadFlag.NAMESAKES, reading);
  }

  /** Such as {@code A,C}, or {@code A=ill,F=ill,C=well}. */
  public Reading classes(String list) {
    return with(ReadFlag.CLASSES, list);
  }

  /** Such as {@code T1=left,T2=right}, or the path of a table of events. It may be called again. */
  public Reading events(String listOrTable) {
    return with(ReadFlag.EVENTS, listOrTable);
  }

  /** In seconds from each event's onset. */
  public Reading window(double from, double to) {
    return with(ReadFlag.WINDOW, new Window(from, to).text());
  }

  public Reading resample(double hertz) {
    return with(ReadFlag.RESAMPLE, String.valueOf(hertz));
  }

  /** Such as {@code 0-60}. It takes the place of the builder's. */
  public Reading crop(String seconds) {
    return with(ReadFlag.CROP, seconds);
  }

  public Reading repair() {
    return with(ReadFlag.REPAIR, "true");
  }

  public Reading sharedChannels() {
    return with(ReadFlag.SHARED_CHANNELS, "true");
  }

  public Reading skipBad() {
    return with(ReadFlag.SKIP_BAD, "true");
  }

  private Reading with(ReadFlag flag, String text) {
    request = request.with(flag, text);
    return this;
  }

  private Reading with(ReadFlag flag, List<String> values) {
    request = request.with(flag, values);
    return this;
  }
}
