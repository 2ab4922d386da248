package org.topofm.input.cohort;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.input.recording.table.NumberStyle;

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

  /** A study seldom has more classes than this. */
  public static final int FEW = 6;

  /** Classes that are numbers are at most the ten digits. */
  private static final int MOST_NUMBERS = 10;

  private Classes() {}

  /** The doubt about labels that are many numbers, and so may be a measure such as age. */
  public static Optional<Guess> ofNumbers(List<RecordingId> recordings) {
    List<String> labels = recordings.stream().map(RecordingId::label).distinct().toList();
    long subjects = recordings.stream().map(RecordingId::subject).distinct().count();
    boolean many = labels.size() > FEW || (labels.size() > 3 && 2L * labels.size() > subjects);
    return Optional.of(
            Guess.unconfirmed(
                "Each of " + labels.size() + " numbers is taken as a class",
                "so many numbers are more likely a measure, such as age, than a set of classes",
                "--label-column"))
        .filter(guess -> many && numbers(labels));
  }

  private static boolean numbers(List<String> labels) {
    return labels.stream().allMatch(label -> NumberStyle.EITHER.parse(label).isPresent());
  }

  /** The classes with the positive one last: as named, or the first that is no control. */
  public static List<String> ordered(String where, List<String> labels, String positive) {
    if (labels.contains(RecordingId.UNLABELLED)) {
      throw new BadInputException(
          where,
          "the recordings have no class labels",
          "give them with --labels or --label-pattern, or put the recordings in one folder a class;"
              + " for BIDS, pass --label-column");
    }
    if (labels.size() < 2) {
      throw new BadInputException(
          where,
          "there is one class only (" + labels.get(0) + ")",
          "give the folder that holds a subfolder for each of two or more classes");
    }
    if (labels.size() > MOST_NUMBERS && numbers(labels)) {
      throw new BadInputException(
          where,
          "the labels are "
              + labels.size()
              + " different numbers, which is a measure such as age, and no set of classes",
          "name a column of classes with --label-column; if these are classes, give them names");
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
