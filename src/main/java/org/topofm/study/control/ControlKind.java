package org.topofm.study.control;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Keyed;

/** The table of the controls that a config can list. */
public enum ControlKind implements Keyed {
  EYES(true, null, new Eyes()),
  ORDER(true, null, new Order()),
  SHUFFLED_LABELS(true, new ShuffledLabels()),
  NUISANCE(true, new NuisanceValues(), new TrialNuisance()),
  OTHER_BATCH(true, new OtherBatch()),
  IDENTITY(true, new Identity()),
  CONFOUNDS(true, new Confounds()),
  HIGH_BAND(true, new HighBand()),
  MAINS_REMOVED(false, new MainsRemoved()),
  UNTRAINED(false, new UntrainedNetwork());

  private final boolean quick;

  @SuppressWarnings("ImmutableEnumChecker") // The controls hold no state.
  private final @Nullable Control between;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Control within;

  ControlKind(boolean quick, Control control) {
    this(quick, control, control);
  }

  ControlKind(boolean quick, @Nullable Control between, Control within) {
    this.quick = quick;
    this.between = between;
    this.within = within;
  }

  /** Its control where the classes are compared within subjects or between them, if it has one. */
  Optional<Control> control(boolean withinSubjects) {
    return Optional.ofNullable(withinSubjects ? within : between);
  }

  /** The quick ones, which run unless a config lists its own. */
  public static List<ControlKind> usual() {
    return Stream.of(values()).filter(kind -> kind.quick).toList();
  }
}
