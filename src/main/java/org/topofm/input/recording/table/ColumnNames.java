package org.topofm.input.recording.table;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.topofm.core.Text;

/** The {@link TextRows#key keys} of the columns that describe a row and hold no signal. */
public final class ColumnNames {
  public static final List<String> SUBJECT =
      Text.split("subject subjectid participantid participant patient patientid subj sub id", " ");
  public static final List<String> LABEL = List.of("label", "class", "group", "diagnosis", "dx");
  public static final List<String> BATCH = List.of("batch", "site");
  public static final List<String> RECORDING = List.of("recording", "session", "run");
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "|index|idx|n|no|nr|row|samples?(index|number|no)?|unnamed\\d+|counter|epoch|trial|condition|date|pack(et|age).*|timestamp.*");

  private static final Pattern MARKER =
      Pattern.compile(
          "(marker|event|trigger|stim|annotation|elements).*|comments?|notes?|samplingrate");

  private static final Pattern EVENT =
      Pattern.compile(
          "(marker|event|trigger|stim(ulus)?|annotation|element)s?(id|code|value(int)?|channel|name|type|label|\\d)?");

  private static final Pattern STATE =
      Pattern.compile("(label|class|condition|state|stage|sleepstage|target|task)s?|y");

  private ColumnNames() {}

  /** Whether a column's name says that it gives each sample a class. */
  public static boolean state(String name) {
    return STATE.matcher(TextRows.key(name)).matches();
  }

  /** Whether a column holds the names or codes of events. */
  public static boolean event(String name) {
    return EVENT.matcher(TextRows.key(name)).matches();
  }

  /** Whether a column marks moments, so that a row may end before it. */
  static boolean marker(String name) {
    return MARKER.matcher(TextRows.key(name)).matches();
  }

  /** Whether a column's name says that it is no signal. */
  public static boolean bookkeeping(String name) {
    String key = TextRows.key(name);
    return (BOOKKEEPING.matcher(key).matches() && (!key.isEmpty() || name.matches("#?")))
        || marker(name)
        || TimeColumn.named(name)
        || Stream.of(SUBJECT, LABEL, BATCH, RECORDING).anyMatch(keys -> keys.contains(key));
  }
}
