package org.topofm.cohort;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;

/** Settles which classes a cohort has, and which is the positive one. */
public final class Classes {
  private static final Pattern NEGATIVE =
      Pattern.compile(
          ".*(control|healthy|normal|typical|negative|baseline|placebo|unaffected).*|hc|nc|cn|td|tdc|ctl|ctrl|con|cs|neg|norm|n|no|none|false|absent|sham|pre|before|rest(ing)?([_"
              + " -].*)?|(no|not|without)[_ -].*|non.+|0+([.,]0*)?|[-\u2212]\\d+([.,]\\d*)?");

  /** Such as abnormal and not-healthy, which hold a control's word and mean the opposite. */
  private static final Pattern NEGATED =
      Pattern.compile(
          "(.*[^a-z])?(ab|a|(?:un|non|not|no)[_ -]?)(control|healthy|normal|typical).*");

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
                    ? label -> !soundsLikeControl(label)
                    : label -> Text.lower(label).equals(Text.lower(positive)))
            .findFirst();
    if (found.isEmpty() && !positive.isEmpty()) {
      throw Names.unknown(where, "positive class", positive, labels);
    }
    String last = found.orElse(labels.get(labels.size() - 1));
    return labels.stream().sorted(Comparator.comparing(last::equals)).toList();
  }

  private static boolean soundsLikeControl(String label) {
    String word = Text.lower(Text.trim(label));
    return NEGATIVE.matcher(word).matches() && !NEGATED.matcher(word).matches();
  }
}
