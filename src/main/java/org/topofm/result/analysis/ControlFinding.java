package org.topofm.result.analysis;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.topofm.core.Keyed;
import org.topofm.model.evaluate.Result;

/** What one control found, in a sentence and in numbers. */
public record ControlFinding(String name, Status status, String finding, List<Result> results) {
  /** A control that had nothing to work on is untested, which is not the same as clear. */
  public enum Status implements Keyed {
    CLEAR,
    DOUBT,
    UNTESTED
  }

  public static ControlFinding of(boolean doubt, String finding, Result... results) {
    return new ControlFinding("", doubt ? Status.DOUBT : Status.CLEAR, finding, List.of(results));
  }

  public static ControlFinding untested(String why) {
    return new ControlFinding("", Status.UNTESTED, why, List.of());
  }

  /** The same, with more to say. */
  public ControlFinding plus(String more) {
    return new ControlFinding(name, status, finding + more, results);
  }

  public ControlFinding named(String control) {
    return new ControlFinding(control, status, finding, results);
  }

  @JsonProperty(access = JsonProperty.Access.READ_ONLY)
  public boolean doubt() {
    return status == Status.DOUBT;
  }
}
