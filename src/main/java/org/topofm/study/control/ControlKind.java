package org.topofm.study.control;

import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.Keyed;

/** The table of the controls that a config can list. */
public enum ControlKind implements Keyed {
  SHUFFLED_LABELS(true, new ShuffledLabels()),
  NUISANCE(true, new NuisanceValues()),
  OTHER_BATCH(true, new OtherBatch()),
  IDENTITY(true, new Identity()),
  CONFOUNDS(true, new Confounds()),
  HIGH_BAND(true, new HighBand()),
  MAINS_REMOVED(false, new MainsRemoved()),
  UNTRAINED(false, new UntrainedNetwork());

  private final boolean quick;

  @SuppressWarnings("ImmutableEnumChecker") // The controls hold no state.
  final Control control;

  ControlKind(boolean quick, Control control) {
    this.quick = quick;
    this.control = control;
  }

  /** The quick ones, which run unless a config lists its own. */
  public static List<ControlKind> usual() {
    return Stream.of(values()).filter(kind -> kind.quick).toList();
  }
}
