package org.topofm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Names;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.Crop;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.FileChoice;
import org.topofm.input.cohort.source.LabelSource;
import org.topofm.input.cohort.source.Namesakes;
import org.topofm.input.montage.Placement;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Sidecars;
import org.topofm.input.recording.Window;
import org.topofm.input.recording.table.ElectrodeTable;
import org.topofm.input.recording.table.PositionFile;
import org.topofm.study.config.Config;
import org.topofm.table.archive.Archive;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Option;

/** How to read DATA. */
final class DataFlags {
  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "The sampling rate of files that give none.")
  private @Nullable Double rate;

  @Option(
      names = "--channels",
      paramLabel = "NAMES",
      description = "Names for the file's channels in order, or a choice among its named ones.")
  private String channels = "";

  @Option(
      names = "--names",
      paramLabel = "FILE",
      description = "A table of label,electrode for names that topofm does not know.")
  private @Nullable Path names;

  @Option(names = "--exclude", paramLabel = "NAMES", description = "Channels to leave out.")
  private String exclude = "";

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The MAT variable or struct.field that holds the signal.")
  private String variable = "";

  @Option(
      names = "--channels-in",
      paramLabel = "HOW",
      description =
          "Where a bare table keeps its channels: rows, columns, blocks (one column with each in"
              + " turn) or files (a folder a recording).")
  private String orientation = "auto";

  @Option(
      names = "--positions",
      paramLabel = "FILE",
      description = "Electrode positions: .sfp, .elc, .locs, .ced or .tsv.")
  private @Nullable Path positions;

  @Option(
      names = "--axes",
      paramLabel = "CODE",
      description =
          "Where x, y and z of --positions point: RAS (right, anterior, superior), ALS, ...")
  private String axes = "";

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark of text files.")
  private String decimal = "";

  @Option(
      names = "--subject-pattern",
      paramLabel = "REGEX",
      description = "Its first group is the subject in a file's name or path.")
  private String subjectPattern = "";

  @Option(
      names = "--namesakes",
      paramLabel = "same|different",
      description =
          "Whether one name in two class folders is one person (default: unknown, so they share a"
              + " fold).")
  private String namesakes = "unknown";

  @Option(
      names = "--labels",
      paramLabel = "TABLE",
      description = "A table of subjects (CSV, TSV or .xlsx) with their classes and covariates.")
  private @Nullable Path labels;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook that is --labels or a manifest.")
  private String sheet = "";

  @Option(
      names = "--subject-column",
      paramLabel = "NAME",
      description = "The subject column of --labels, a manifest or a long table.")
  private String subjectColumn = "";

  @Option(
      names = "--label-column",
      paramLabel = "NAME",
      description = "The class column of --labels, a manifest, a long table or participants.tsv.")
  private String labelColumn = "";

  @Option(
      names = "--label-pattern",
      paramLabel = "REGEX",
      description = "Its first group is the class in a file's name or path.")
  private String labelPattern = "";

  @Option(
      names = "--events",
      paramLabel = "LIST|TABLE",
      description =
          "Study trials: the events and their classes, such as T1=left,T2=right; or a table of"
              + " recording,onset,duration,label. May be repeated.")
  private List<String> events = new ArrayList<>();

  @Option(
      names = "--window",
      paramLabel = "FROM:TO",
      description =
          "A trial's seconds from its onset, such as 0.5:3.5 (default: the event's duration).")
  private @Nullable String window;

  @Option(
      names = "--include",
      paramLabel = "GLOB",
      description = "Take only the files whose path below DATA fits; may be repeated.")
  private List<String> include = new ArrayList<>();

  @Option(names = "--task", paramLabel = "NAME", description = "Take only this BIDS task.")
  private String task = "";

  @Option(names = "--session", paramLabel = "NAME", description = "Take only this BIDS session.")
  private String session = "";

  @Option(
      names = "--resample",
      paramLabel = "HZ",
      description = "Bring every recording to this rate.")
  private double resample;

  @Option(
      names = "--crop",
      paramLabel = "FROM-TO",
      description = "Use only these seconds of each recording, such as 0-60.")
  private @Nullable String crop;

  @Option(
      names = "--repair",
      description = "Rebuild flat, wild, uncorrelated and missing channels from the others.")
  private boolean repair;

  @Option(names = "--shared-channels", description = "Use the channels that all recordings have.")
  private boolean sharedChannels;

  @Option(
      names = "--skip-bad",
      description = "Go on without recordings that cannot be used, and record them.")
  private boolean skipBad;

  CohortOptions options() {
    return options(EventChoice.NONE);
  }

  /** With the events or the window of {@code usual}, where the flags name none. */
  CohortOptions options(EventChoice usual) {
    if (rate != null && !(rate > 0)) {
      throw new BadInputException(
          "--rate", rate + " is not a rate", "give samples a second, above 0");
    }

    if (!axes.isEmpty() && positions == null) {
      throw new BadInputException(
          "--axes", "it describes a file of positions", "pass --positions too");
    }
    if (!decimal.isEmpty()) {
      Names.require("--decimal", "mark", decimal, List.of("point", "comma"));
    }
    return new CohortOptions(
        new ReadOptions(
            rate == null ? 0 : rate,
            new ReadOptions.Naming(
                ReadOptions.names(channels),
                names == null ? Map.of() : ElectrodeTable.read(names),
                ReadOptions.names(exclude),
                positions == null ? Placement.NONE : PositionFile.placement(positions, axes)),
            variable,
            Keyed.parse("--channels-in", "orientation", orientation, Orientation.class),
            decimal,
            Sidecars.NONE,
            EventChoice.parse(
                    events, window == null ? Window.NONE : Window.parse("--window", window))
                .or(usual)),
        new FileChoice(include, task, session),
        new LabelSource(labels, sheet, subjectColumn, labelColumn, labelPattern),
        subjectPattern,
        Keyed.parse("--namesakes", "reading", namesakes, Namesakes.class));
  }

  /** With {@code repairs}, the caller rebuilds bad channels even if the flag is not given. */
  CheckedCohort load(Path data, boolean repairs, Workspace workspace) {
    return Archive.isAt(data)
        ? Archive.load(data, workspace)
        : CheckedCohort.of(
            CohortReader.read(data, options(), workspace.workers()),
            skipBad,
            sharedChannels,
            repair || repairs,
            workspace);
  }

  /** The cohort's files and the tables that the flags name, which no output may replace. */
  Stream<String> inputs(Cohort cohort) {
    return Stream.concat(
        cohort.sources(),
        Stream.of(
                labels,
                names,
                positions,
                events.isEmpty() ? null : options().read().events().table())
            .filter(Objects::nonNull)
            .map(String::valueOf)
            .filter(name -> !name.isEmpty()));
  }

  boolean skipBad() {
    return skipBad;
  }

  boolean sharedChannels() {
    return sharedChannels;
  }

  Config adjusted(Config config) {
    return config.mapped(
        pipeline -> pipeline.with(pipeline.inputs().with(adjusted(pipeline.signal()))));
  }

  /** The signal steps with {@code --crop} and {@code --repair} applied. */
  SignalOptions cleaned(SignalOptions signal) {
    Cleaning cleaning = signal.cleaning().plus(repair, false);
    return signal.with(crop == null ? cleaning : cleaning.with(Crop.parse("--crop", crop)));
  }

  /** The signal steps with {@code --resample} applied as well. */
  SignalOptions adjusted(SignalOptions signal) {
    if (!(resample == 0 || (resample >= 1 && resample <= 1e6))) {
      throw new BadInputException(
          "--resample", resample + " is not a rate", "give samples a second, 1 or more");
    }
    return cleaned(resample > 0 ? signal.withResample(resample) : signal);
  }
}
