package org.topofm.result.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.Groups;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Design;
import org.topofm.model.design.Row;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.Differences;
import org.topofm.result.analysis.Statistics;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;

/**
 * A study's methods for a paper, with a paragraph a line. What all pipelines share is said once,
 * and anything else with the names of those that have it.
 */
public record Methods(
    TableBuilder tables,
    List<Pipeline> pipelines,
    Statistics statistics,
    Differences differences,
    long seed) {
  /** {@code tuned} says whether the headline had inner folds. */
  public String text(boolean tuned) {
    List<PipelineMethods> all =
        pipelines.stream().map(each -> new PipelineMethods(tables.bind(each), tables)).toList();
    Stream<String> sets =
        all.stream()
            .flatMap(each -> each.bound().extractor().picks().stream())
            .map(pick -> pick.set().name())
            .distinct()
            .map(name -> defined(all, each -> each.set(name)));
    return Stream.of(
            Stream.of(cohort(), said(all, PipelineMethods::signal)),
            Stream.concat(Stream.of(compared(all)), sets),
            Stream.of(
                defined(all, PipelineMethods::scaling),
                defined(all, PipelineMethods::network),
                defined(all, PipelineMethods::tuning)),
            Stream.of(
                said(all, PipelineMethods::choosing),
                said(all, PipelineMethods::adjustment),
                said(all, PipelineMethods::selection),
                said(all, PipelineMethods::classifiers),
                threshold(tuned)),
            Stream.of(said(all, PipelineMethods::protocols), scoring(), curve()),
            Stream.of(controls(), maps()))
        .map(
            paragraph ->
                paragraph.filter(sentence -> !sentence.isEmpty()).collect(Collectors.joining(" ")))
        .filter(paragraph -> !paragraph.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  /** Each version of a sentence, with the pipelines that it holds for unless those are all. */
  private static String said(
      List<PipelineMethods> all, Function<PipelineMethods, String> sentence) {
    Map<String, List<PipelineMethods>> versions = Groups.inOrder(all, sentence);
    return versions.entrySet().stream()
        .filter(version -> !version.getKey().isEmpty())
        .map(
            version ->
                versions.size() == 1
                    ? version.getKey()
                    : "In "
                        + Text.listed(
                            version.getValue().stream()
                                .map(each -> each.pipeline().name())
                                .toList())
                        + ", "
                        + StringUtils.uncapitalize(version.getKey()))
        .collect(Collectors.joining(" "));
  }

  /**
   * The same among the pipelines that have the step, where their blocks already say which those
   * are.
   */
  private static String defined(
      List<PipelineMethods> all, Function<PipelineMethods, String> sentence) {
    return said(all.stream().filter(each -> !sentence.apply(each).isEmpty()).toList(), sentence);
  }

  private String cohort() {
    Design design = tables.cohort().design();
    CheckedCohort data = tables.cohort().data();
    return Text.format(
        "EEG of %s was analysed with topofm %s, at seed %d. It had %d channels (%s) at %s Hz.%s",
        people(design, false),
        Installation.version(),
        seed,
        data.channels().size(),
        String.join(", ", data.channels()),
        Text.listed(
            data.entries().stream()
                .map(each -> Text.number(each.header().rate()))
                .distinct()
                .toList()),
        design.subjects(true) == 0
            ? ""
            : " A model that was fitted to all of those subjects was tested on a separate cohort of"
                + " "
                + people(design, true)
                + ".");
  }

  /** Such as {@code 40 subjects (19 in class a and 21 in class b)}. */
  private static String people(Design design, boolean external) {
    List<String> classes = new ArrayList<>();
    Groups.sorted(
            design.rows().stream().filter(row -> row.member().external() == external).toList(),
            Row::label)
        .forEach(
            (label, rows) ->
                classes.add(
                    rows.stream().map(row -> row.member().subject()).distinct().count()
                        + (design.level() == Level.TRIAL ? " with " + rows.size() + " trials" : "")
                        + " in class "
                        + design.classes().get(label)));
    int subjects = design.subjects(external);
    return subjects + (subjects == 1 ? " subject (" : " subjects (") + Text.listed(classes) + ")";
  }

  private String compared(List<PipelineMethods> all) {
    return all.stream()
            .map(each -> each.pipeline().name() + " took " + each.blocks())
            .collect(Collectors.joining("; ", "The pipeline ", "."))
        + (all.size() > 1
            ? " The headline, "
                + statistics.lead().pipeline()
                + ", was fixed before any score was known."
            : "")
        + (pipelines.stream().anyMatch(each -> each.inputs().blocks().size() > 1)
            ? " Within a pipeline, each block's share of the variance followed its weight, whatever"
                + " its number of columns."
            : "");
  }

  private String threshold(boolean tuned) {
    return Headline.of(pipelines).pipeline().learning().classWeights() == ClassWeights.NONE
        ? ""
        : tuned
            ? "The threshold was set in inner folds, midway between the classes' mean scores."
            : "The threshold stayed at 0, as a class was too small for inner folds.";
  }

  private String scoring() {
    Evaluation lead = statistics.lead();
    return (lead.unit() == Level.TRIAL
            ? "A trial's score is the mean over its segments"
                + (lead.withinSubjects()
                    ? ", and each metric is the mean over the subjects who have several classes."
                    : ".")
            : "A subject's score is the mean over its segments; one who is in several classes has a"
                + " score for each recording.")
        + (statistics.classPairs().isEmpty()
            ? ""
            : " Each class was scored against the rest, and metrics are means over the classes.")
        + " Intervals are 95% intervals from 1,000 bootstrap resamples of subjects, widened under"
        + " cross-validation for the refitting of the model (Nadeau and Bengio, 2003)."
        + (statistics.comparisons().isEmpty()
            ? ""
            : " Pipelines were compared on the same folds and resamples, and p-values were"
                + " corrected for their number (Holm, 1979).");
  }

  private String curve() {
    return statistics.curve().isEmpty()
        ? ""
        : "For a learning curve, models were fitted to nested, stratified samples of each fold's"
            + " training subjects, and tested on the same folds.";
  }

  private String controls() {
    List<String> sentences = new ArrayList<>();
    Groups.sorted(statistics.controls(), ControlFinding::status)
        .forEach(
            (status, findings) ->
                sentences.add(
                    switch (status) {
                          case CLEAR -> "These controls of the headline raised no doubt: ";
                          case DOUBT -> "These controls raised doubt: ";
                          case UNTESTED ->
                              "These controls were impossible or had too little power: ";
                        }
                        + findings.stream()
                            .map(each -> Phrases.of("control", each.name()).orElseThrow())
                            .collect(Collectors.joining("; "))
                        + "."));
    return String.join(" ", sentences);
  }

  private String maps() {
    return differences.features().isEmpty()
        ? ""
        : "Scalp maps compare the subjects' means, of power and amplitude as logarithms"
            + (differences.adjusted().isEmpty()
                ? ""
                : " and adjusted for " + Text.listed(differences.adjusted()))
            + ", by 999 permutations with the max-T correction (Westfall and Young, 1993).";
  }
}
