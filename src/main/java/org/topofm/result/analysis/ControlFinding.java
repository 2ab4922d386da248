package org.topofm.result.analysis;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.topofm.core.Keyed;
import org.topofm.core.Text;
import org.topofm.model.evaluate.Result;

/**
 * What one control found, in sentences and in numbers.
 *
 * @param lead {@link Doubt#NONE} unless it raises doubt
 */
public record ControlFinding(
    String name, Status status, String finding, List<Result> results, Doubt lead) {
  /** A control whose interval reaches this AUC could have missed a large effect. */
  private static final double LARGE = 0.8;

  /** A control that had nothing to work on, or too little, is untested. That is not clear. */
  public enum Status implements Keyed {
    CLEAR,
    DOUBT,
    UNTESTED
  }

  /**
   * A doubt in brief.
   *
   * @param fall how much of the headline's AUC goes with it; NaN if that is not measured
   */
  public record Doubt(String summary, String remedy, double fall) {
    public static final Doubt NONE = new Doubt("", "", Double.NaN);

    /** The largest fall first, and last those that have none. */
    public static final Comparator<Doubt> GRAVEST_FIRST =
        Comparator.comparingDouble(doubt -> -doubt.fall);

    public static Doubt unmeasured(String summary, String remedy) {
      return new Doubt(summary, remedy, Double.NaN);
    }

    /** Several as one, which falls as far as the gravest. */
    public static Doubt joined(List<Doubt> all) {
      return new Doubt(
          all.stream().map(Doubt::summary).collect(Collectors.joining(" ")),
          all.stream().map(Doubt::remedy).collect(Collectors.joining(" ")),
          Collections.min(all, GRAVEST_FIRST).fall);
    }

    /** One whose summary ends with the fall, after words such as "Without it". */
    public static Doubt measured(String summary, String when, double fall, String remedy) {
      String change = fall < 0.005 ? "does not fall" : Text.format("falls by %.2f", fall);
      return new Doubt(
          Double.isNaN(fall) ? summary : summary + " " + when + ", the AUC " + change + ".",
          remedy,
          fall);
    }
  }

  /** A finding that is clear, unless {@link #doubting} or {@link #weak} changes that. */
  public static ControlFinding of(String finding, Result... results) {
    return new ControlFinding("", Status.CLEAR, finding, List.of(results), Doubt.NONE);
  }

  public static ControlFinding untested(String why) {
    return new ControlFinding("", Status.UNTESTED, why, List.of(), Doubt.NONE);
  }

  /** The same, raising a doubt, or one more, if it is {@code shown}. */
  public ControlFinding doubting(boolean shown, Supplier<Doubt> doubt) {
    return shown
        ? new ControlFinding(
            name,
            Status.DOUBT,
            finding,
            results,
            doubt() ? Doubt.joined(List.of(lead, doubt.get())) : doubt.get())
        : this;
  }

  /**
   * The same, but untested in place of clear if the control {@code lacksPower} to show something.
   */
  public ControlFinding weak(boolean lacksPower, String unexcluded) {
    return lacksPower && status == Status.CLEAR
        ? new ControlFinding(
            name,
            Status.UNTESTED,
            finding
                + " The interval is too wide to rule out "
                + unexcluded
                + ", so that is untested.",
            results,
            lead)
        : this;
  }

  /** The same, for a control that looks for an AUC above chance in its first result. */
  public ControlFinding weakUnlessLow() {
    return weak(results.get(0).auc().high() > LARGE, "an AUC of " + LARGE);
  }

  /** The same, for a control that looks for a fall of the headline in its first result. */
  public ControlFinding weakUnlessHigh() {
    return weak(!(results.get(0).auc().low() > 0.5), "a fall to chance");
  }

  /** The same, with more to say. */
  public ControlFinding plus(String more) {
    return new ControlFinding(name, status, finding + more, results, lead);
  }

  public ControlFinding named(String control) {
    return new ControlFinding(control, status, finding, results, lead);
  }

  /** The finding, and its remedy if it has one. */
  public String text() {
    return (finding + " " + lead.remedy).strip();
  }

  @JsonProperty(access = JsonProperty.Access.READ_ONLY)
  public boolean doubt() {
    return status == Status.DOUBT;
  }
}
