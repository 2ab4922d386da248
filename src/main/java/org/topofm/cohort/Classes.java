package org.topofm.cohort;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;

/** Settles which classes a cohort has, and which is the positive one. */
public final class Classes {
  private static final Pattern NEGATIVE =
      Pattern.compile(
          "(?i).*(control|healthy|normal|typical|negative).*|hc|nc|cn|td|tdc|ctl|ctrl|con|cs|no|none|non[_"
              + " -].*|false|0");

  private Classes() {}

  /** The classes with the positive one last: as named, or the first that is no control. */
  public static List<String> ordered(String where, List<String> labels, String positive) {
    if (labels.contains(RecordingId.UNLABELLED)) {
      throw new BadInputException(
          where,
          "the recordings have no class labels",
          "put them in one folder a class, or give a manifest with a label column; for BIDS, pass"
              + " --label-column");
    }
    if (labels.size() < 2) {
      throw new BadInputException(
          where,
          "there is one class only (" + labels.get(0) + ")",
          "give the folder that holds a subfolder for each of two or more classes");
    }
    Optional<String> found =
        labels.stream()
            .filter(
                positive.isEmpty()
                    ? NEGATIVE.asMatchPredicate().negate()
                    : positive::equalsIgnoreCase)
            .findFirst();
    if (found.isEmpty() && !positive.isEmpty()) {
      throw Names.unknown(where, "positive class", positive, labels);
    }
    String last = found.orElse(labels.get(labels.size() - 1));
    return labels.stream().sorted(Comparator.comparing(last::equals)).toList();
  }
}
