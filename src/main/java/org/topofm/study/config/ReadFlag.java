package org.topofm.study.config;

import org.topofm.core.Keyed;
import org.topofm.input.recording.EventChoice;

/**
 * The table of the flags that say how to read a cohort. The command line, a file of cohorts and the
 * Java API all take them from here.
 */
public enum ReadFlag implements Keyed {
  RATE(Form.TEXT, "HZ", "The sampling rate of files that give none."),
  CHANNELS(
      Form.NAMES,
      "NAMES",
      "Names for the file's channels in order, or a choice among its named ones."),
  NAMES(Form.FILE, "FILE", "A table of label,electrode for names that topofm does not know."),
  EXCLUDE(Form.NAMES, "NAMES", "Channels to leave out."),
  VARIABLE(Form.TEXT, "NAME", "The MAT variable or struct.field that holds the signal."),
  CHANNELS_IN(
      Form.TEXT,
      "HOW",
      "Where a bare table keeps its channels: rows, columns, blocks (one column with each in turn)"
          + " or files (a folder a recording)."),
  POSITIONS(Form.FILE, "FILE", "Electrode positions: .sfp, .elc, .locs, .ced or .tsv."),
  AXES(
      Form.TEXT,
      "CODE",
      "Where x, y and z of --positions point: RAS (right, anterior, superior), ALS, ..."),
  DECIMAL(Form.TEXT, "point|comma", "The decimal mark of text files."),
  SUBJECT_PATTERN(Form.TEXT, "REGEX", "Its first group is the subject in a file's name or path."),
  NAMESAKES(
      Form.TEXT,
      "same|different",
      "Whether one name in two class folders is one person (default: unknown, so they share a"
          + " fold). With different, a name that tuned weights know is another person too."),
  LABELS(
      Form.FILE,
      "TABLE",
      "A table of subjects (CSV, TSV or .xlsx) with their classes and covariates."),
  SHEET(Form.TEXT, "NAME", "The sheet of a workbook that is --labels or a manifest."),
  SUBJECT_COLUMN(Form.TEXT, "NAME", "The subject column of --labels, a manifest or a long table."),
  LABEL_COLUMN(
      Form.TEXT,
      "NAME",
      "The class column of --labels, a manifest, a long table or participants.tsv."),
  LABEL_PATTERN(Form.TEXT, "REGEX", "Its first group is the class in a file's name or path."),
  CLASSES(
      Form.REPEATED,
      "LIST",
      "Keep these classes, such as A,C; or join them, as in A=ill,F=ill,C=well."),
  EVENTS(
      Form.REPEATED,
      "LIST|TABLE",
      "Cut trials at these events, such as T1=left,T2=right, or at those of a table of"
          + " recording,onset,duration,label. Events of one class leave the classes to the"
          + " recordings. May be repeated."),
  WINDOW(
      Form.TEXT,
      "FROM:TO",
      "A trial's seconds from its onset, such as 0.5:3.5 (default: the event's duration)."),
  INCLUDE(
      Form.REPEATED, "GLOB", "Take only the files whose path below DATA fits; may be repeated."),
  TASK(Form.TEXT, "NAME", "Take only this BIDS task."),
  SESSION(Form.TEXT, "NAME", "Take only this BIDS session."),
  RESAMPLE(Form.TEXT, "HZ", "Bring every recording to this rate."),
  CROP(Form.TEXT, "FROM-TO", "Use only these seconds of each recording, such as 0-60."),
  REPAIR(Form.SWITCH, "", "Rebuild flat, wild, uncorrelated and missing channels from the others."),
  SHARED_CHANNELS(Form.SWITCH, "", "Use the channels that all recordings have."),
  SKIP_BAD(Form.SWITCH, "", "Go on without recordings that cannot be used, and record them.");

  /** What a flag takes. */
  public enum Form {
    TEXT,
    FILE,
    NAMES,
    REPEATED,
    SWITCH
  }

  public final Form form;
  public final String placeholder;
  public final String help;

  ReadFlag(Form form, String placeholder, String help) {
    this.form = form;
    this.placeholder = placeholder;
    this.help = help;
  }

  /** As it is typed. */
  public String option() {
    return "--" + key();
  }

  /** Whether one of its values is the name of a file. */
  boolean namesFile(String value) {
    return form == Form.FILE || (this == EVENTS && EventChoice.namesTable(value));
  }
}
