package org.topofm.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Keyed;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.FileChoice;
import org.topofm.input.cohort.source.LabelSource;
import org.topofm.input.cohort.source.Namesakes;
import org.topofm.input.montage.Placement;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Sidecars;
import org.topofm.input.recording.Window;
import org.topofm.input.recording.table.PositionFile;

/**
 * How to read a cohort whose files do not say everything. Each method does what the command line's
 * flag of its name does, and returns this object.
 *
 * <pre>{@code
 * topofm.read(folder, new Reading().labels(table).labelColumn("Group").include("*_rest.edf"));
 * }</pre>
 */
public final class Reading {
  private final List<String> include = new ArrayList<>();
  private final List<String> events = new ArrayList<>();
  private Window window = Window.NONE;
  private double rate;
  private List<String> channels = List.of();
  private Orientation orientation = Orientation.AUTO;
  private Placement positions = Placement.NONE;
  private @Nullable Path labels;
  private String sheet = "";
  private String subjectColumn = "";
  private String labelColumn = "";
  private String labelPattern = "";
  private String subjectPattern = "";
  private Namesakes namesakes = Namesakes.UNKNOWN;

  public Reading() {}

  public Reading rate(double hertz) {
    rate = hertz;
    return this;
  }

  public Reading channels(List<String> names) {
    channels = List.copyOf(names);
    return this;
  }

  /** {@code rows}, {@code columns}, {@code blocks} or {@code files}. */
  public Reading channelsIn(String how) {
    orientation = Keyed.parse("channelsIn", "orientation", how, Orientation.class);
    return this;
  }

  public Reading positions(Path file) {
    return positions(file, "");
  }

  /** With the file's axes, such as {@code ALS}. */
  public Reading positions(Path file, String axes) {
    positions = PositionFile.placement(file, axes);
    return this;
  }

  public Reading sheet(String name) {
    sheet = name;
    return this;
  }

  public Reading include(String glob) {
    include.add(glob);
    return this;
  }

  public Reading labels(Path table) {
    labels = table;
    return this;
  }

  public Reading subjectColumn(String name) {
    subjectColumn = name;
    return this;
  }

  public Reading labelColumn(String name) {
    labelColumn = name;
    return this;
  }

  public Reading labelPattern(String regex) {
    labelPattern = regex;
    return this;
  }

  public Reading subjectPattern(String regex) {
    subjectPattern = regex;
    return this;
  }

  /** {@code same} or {@code different}. */
  public Reading namesakes(String reading) {
    namesakes = Keyed.parse("namesakes", "reading", reading, Namesakes.class);
    return this;
  }

  /** Such as {@code T1=left,T2=right}, or the path of a table of events. It may be called again. */
  public Reading events(String listOrTable) {
    events.add(listOrTable);
    return this;
  }

  /** In seconds from each event's onset. */
  public Reading window(double from, double to) {
    window = Window.parse("window", new Window(from, to).text());
    return this;
  }

  CohortOptions options() {
    ReadOptions read =
        new ReadOptions(
            rate,
            new ReadOptions.Naming(channels, Map.of(), List.of(), positions),
            "",
            orientation,
            "",
            Sidecars.NONE,
            EventChoice.parse(events, window));
    return new CohortOptions(
        read,
        new FileChoice(List.copyOf(include), "", ""),
        new LabelSource(labels, sheet, subjectColumn, labelColumn, labelPattern),
        subjectPattern,
        namesakes);
  }
}
