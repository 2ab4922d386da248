package org.topofm.result.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.Level;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.Statistics;

/**
 * A study's answers in plain sentences, made from its numbers.
 *
 * @param doubts the controls that raise one, by how far the score falls
 * @param rest what is to be said of the other controls
 */
public record Verdict(
    String unseen, String deep, String inflation, List<ControlFinding> doubts, List<String> rest) {
  /** How many of the pairs that differ are given with their figures. */
  private static final int MOST_GAPS = 2;

  public static Verdict of(ReportContent content) {
    Statistics statistics = content.statistics();
    return new Verdict(
        unseen(statistics, content.classes()),
        deep(statistics),
        inflation(statistics),
        statistics.controls().stream()
            .filter(ControlFinding::doubt)
            .sorted(Comparator.comparing(ControlFinding::lead, ControlFinding.Doubt.GRAVEST_FIRST))
            .toList(),
        rest(statistics.controls()));
  }

  private static List<String> rest(List<ControlFinding> controls) {
    List<String> lines = new ArrayList<>();
    if (controls.stream().noneMatch(ControlFinding::doubt)) {
      lines.add(
          "None of the controls that ran ("
              + names(controls, ControlFinding.Status.CLEAR)
              + ") raises doubt.");
    }
    String untested = names(controls, ControlFinding.Status.UNTESTED);
    if (!untested.isEmpty()) {
      lines.add("Untested: " + untested + ". The table of controls says why.");
    }
    return lines;
  }

  private static String names(List<ControlFinding> controls, ControlFinding.Status status) {
    return controls.stream()
        .filter(each -> each.status() == status)
        .map(ControlFinding::name)
        .collect(Collectors.joining(", "));
  }

  private static String unseen(Statistics statistics, List<String> classes) {
    Result lead = statistics.headline();
    Evaluation evaluation = lead.evaluation();
    Protocol protocol = lead.protocol();
    long people =
        lead.subjects() > 0 ? lead.subjects() : people(statistics.scores().get(0).subjects());
    String trials = evaluation.unit() == Level.TRIAL ? lead.n() + " trials of " : "";
    String notes =
        mean(lead, statistics.scores().get(0).subjects())
            + (evaluation.aligned()
                ? " Alignment read each test subject's signal, but none of its labels."
                : "");
    if (!evaluation.protocol().unseen()) {
      return Text.format(
              "This study scores no unseen subjects. Under %s, where %s, and over %ss, %s",
              protocol.name(), evaluation.warning(), lead.level().key(), figures(lead, classes))
          + notes;
    }
    String where =
        protocol.external()
            ? " in the test cohort"
            : protocol.byBatch() ? " in held-out batches" : "";
    String text =
        Text.format(
            "On %s%d subjects%s that it had never seen, %s",
            trials, people, where, figures(lead, classes));
    text += lead.auc().low() > 0.5 ? "" : " That is not shown to be better than chance.";
    text += absent(lead, classes);
    text += notes + statistics.ownModels().map(Verdict::ownModels).orElse("");
    Estimate order = lead.get(Metric.PAIRED_ORDER);
    if (order.known()) {
      text +=
          " Of the subjects who are in more than one class, "
              + order.percent()
              + " have their own recordings put in the right order; chance is "
              + (classes.size() == 2 ? "50%." : "at most 50%.");
    }
    Optional<Result> inside = statistics.crossValidated(evaluation.unit());
    if (evaluation.protocol().external() && inside.isPresent()) {
      text +=
          Text.format(
              " Within the training cohort, %s gives %s and an AUC of %s; the controls are of that"
                  + " cohort.",
              inside.get().evaluation().protocol().name(),
              inside.get().balanced().percent(),
              inside.get().auc().fraction());
    }
    return text;
  }

  /** The classes that a test cohort lacks, if it lacks any. */
  private static String absent(Result lead, List<String> classes) {
    List<String> absent =
        Arrays.stream(Indices.where(lead.recalls().size(), k -> !lead.recalls().get(k).known()))
            .mapToObj(classes::get)
            .toList();
    return absent.isEmpty()
        ? ""
        : " Nobody of the class "
            + String.join(" or ", absent)
            + " was tested, so these figures are over the rest.";
  }

  private static long people(List<Prediction> units) {
    return units.stream().map(Prediction::subject).distinct().count();
  }

  /** Over whom the figures are a mean, if they are one. */
  private static String mean(Result lead, List<Prediction> units) {
    if (lead.level() != Level.TRIAL || !lead.evaluation().withinSubjects()) {
      return "";
    }
    long single = lead.subjects() > 0 ? people(units) - lead.subjects() : 0;
    return " Each figure is the mean over subjects"
        + (single > 0 ? ", without the " + single + " whose trials have one class." : ".");
  }

  private static String ownModels(Result own) {
    return " With each subject's own model, on a run that it had not seen, the balanced accuracy is"
        + " "
        + own.balanced().percent()
        + (own.subjects() > 0 ? ", over the " + own.subjects() + " who have one." : ".");
  }

  private static String figures(Result result, List<String> classes) {
    String byClass =
        byClass(
            classes,
            result.recalls(),
            result.get(Metric.SENSITIVITY),
            result.get(Metric.SPECIFICITY));
    return Text.format(
        "%s has a balanced accuracy of %s, with %s. The AUC is %s.",
        result.evaluation().title(), result.balanced().percent(), byClass, result.auc().fraction());
  }

  /** Sensitivity and specificity or, with more than two classes, each one's recall. */
  public static String byClass(
      List<String> classes, List<Estimate> recalls, Estimate sensitivity, Estimate specificity) {
    if (recalls.size() <= 2) {
      return "sensitivity " + sensitivity.percent() + " and specificity " + specificity.percent();
    }
    return IntStream.range(0, classes.size())
        .filter(k -> recalls.get(k).known())
        .mapToObj(k -> recalls.get(k).percent() + " for " + classes.get(k))
        .collect(Collectors.joining(", ", "a recall of ", ""));
  }

  private static String deep(Statistics statistics) {
    List<Comparison> twins = statistics.twins();
    if (!statistics.headline().auc().known()) {
      return "The test cohort has one class, so pipelines are not compared on it.";
    }
    if (twins.isEmpty()) {
      return "This study does not compare a deep pipeline with a handcrafted one.";
    }
    long better = twins.stream().filter(pair -> pair.shown() > 0).count();
    long worse = twins.stream().filter(pair -> pair.shown() < 0).count();
    List<Comparison> differing = twins.stream().filter(pair -> pair.shown() != 0).toList();
    String tally =
        twins.size() == 1
            ? ""
            : Text.format(
                "Of %d pairs, deep is better in %d and handcrafted in %d; in the other %d no"
                    + " difference is shown. ",
                twins.size(), better, worse, twins.size() - better - worse);
    return (better == 0
            ? "Deep features were not shown to beat handcrafted ones. "
            : worse == 0
                ? "Deep features beat handcrafted ones"
                    + (better < twins.size() ? " in some pairs. " : ". ")
                : "The answer depends on the feature. ")
        + tally
        + Stream.concat(Stream.of(twins.get(0)), differing.stream().limit(MOST_GAPS))
            .distinct()
            .map(pair -> gap(statistics, pair))
            .collect(Collectors.joining(" "))
        + (differing.size() <= MOST_GAPS
            ? ""
            : " Also better than their twins are "
                + Text.some(
                    differing.stream()
                        .skip(MOST_GAPS)
                        .map(pair -> (pair.shown() > 0 ? pair.first() : pair.second()).title())
                        .toList())
                + ".");
  }

  private static String gap(Statistics statistics, Comparison pair) {
    boolean oneClassifier =
        statistics.twins().stream().map(each -> each.first().classifier()).distinct().count() == 1;
    return Text.format(
        "%s has an AUC of %.3f, against %.3f for %s. The gap is %s: %s.",
        oneClassifier ? pair.first().pipeline() : pair.first().title(),
        statistics.result(pair.first()).auc().value(),
        statistics.result(pair.second()).auc().value(),
        pair.second().pipeline(),
        pair.difference().signed(),
        verdict(pair));
  }

  /** A comparison's verdict, with the better pipeline by name. */
  public static String verdict(Comparison pair) {
    return pair.shown() == 0
        ? noDifference(pair)
        : (pair.shown() > 0 ? pair.first() : pair.second()).pipeline() + " is better";
  }

  /** That no difference is shown, and how large one would have had to be. */
  public static String noDifference(Comparison pair) {
    double gap = pair.smallestGap();
    return Comparison.NO_DIFFERENCE
        + (gap < 1
            ? Text.format(
                "; the smallest gap that could have been shown is about %.2f", Math.max(0.01, gap))
            : "; this study could not have shown any");
  }

  private static String inflation(Statistics statistics) {
    Evaluation lead = statistics.lead();
    Optional<Double> leaked =
        statistics.underSegmentFolds(lead.pipeline(), lead.classifier()).map(Verdict::percent);
    Optional<Double> unseen = statistics.crossValidated(Level.SEGMENT).map(Verdict::percent);
    if (leaked.isEmpty() || unseen.isEmpty()) {
      return "The inflation by segment folds is not measured in this study.";
    }
    double gap = leaked.get() - unseen.get();
    String shuffled =
        statistics
            .underSegmentFolds("shuffled-labels", lead.classifier())
            .map(Verdict::percent)
            .map(
                right ->
                    Text.format(
                        " With meaningless, shuffled labels, segment folds get %.1f%%.", right))
            .orElse("");
    return Text.format(
        "With one subject's segments in both training and test (segment folds), %.1f%% of segments"
            + " are classed right. For unseen subjects it is %.1f%%, which is %.1f points %s.%s",
        leaked.get(), unseen.get(), Math.abs(gap), gap >= 0 ? "less" : "more", shuffled);
  }

  private static double percent(Result result) {
    return 100 * result.accuracy().value();
  }
}
