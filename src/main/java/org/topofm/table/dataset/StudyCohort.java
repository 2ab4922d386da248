package org.topofm.table.dataset;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;
import org.topofm.feature.signal.Crop;
import org.topofm.feature.signal.Segment;
import org.topofm.feature.signal.Segmenter;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Trials;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.design.Row;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.FitCheck;
import org.topofm.table.extract.Workspace;

/** A cohort that suits some pipelines, with its copies found and a design of a row a trial. */
public record StudyCohort(
    CheckedCohort data,
    Design design,
    RecordingProfiles profiles,
    List<Duplicate> duplicates,
    Imports imports) {
  /**
   * Refuses whatever can be refused before the long work: labels, recordings, weights, and a system
   * on which the fits could not run.
   *
   * @param test a separate test cohort, or null
   */
  public static StudyCohort enrol(
      CheckedCohort main,
      @Nullable CheckedCohort test,
      List<Pipeline> pipelines,
      String positive,
      Encoders encoders,
      Workspace workspace) {
    String where = main.cohort().source();
    TestCohort joined = TestCohort.join(main, test, workspace);
    Classes.ordered(where, main.cohort().classes(), positive);
    CheckedCohort data = joined.data().suiting(pipelines, workspace);
    for (Pipeline deep : pipelines.stream().filter(Pipeline::deep).toList()) {
      encoders.check(deep, workspace);
      new FitCheck(data.bind(deep, workspace).origin(Inputs.Block::deep), data.entries(), workspace)
          .check(encoders.fits(deep));
    }
    Matrices.load();
    Imports imports = Imports.read(pipelines, data.cohort(), workspace);
    Crop crop = Headline.of(pipelines).pipeline().signal().cleaning().crop();
    RecordingProfiles profiles = RecordingProfiles.of(data, crop, workspace);
    List<Duplicate> duplicates = DuplicateSearch.of(data.entries(), profiles.landmarks());
    for (Duplicate pair : duplicates) {
      workspace.warn(
          pair.first().source()
              + " and "
              + pair.second().source()
              + " are the same recording, whole or in part. They never lie on both sides of a fair"
              + " split; remove one of the files.");
    }
    List<String> classes = Classes.ordered(where, data.cohort().classes(), positive);
    workspace.note(data.cohort().scoring());
    List<String> readings =
        data.regressors(Pipeline.covariates(pipelines)).stream()
            .map(each -> "The covariate '" + each.name() + "' is taken as " + each.reading() + ".")
            .toList();
    readings.forEach(workspace::note);
    Map<String, Integer> groups = groups(data.cohort(), joined.external(), duplicates);
    int[] originals = originals(data.entries(), duplicates);
    List<Row> rows = new ArrayList<>();
    for (int e = 0; e < data.entries().size(); e++) {
      CohortEntry entry = data.entries().get(e);
      RecordingId id = entry.id();
      Member member =
          new Member(
              e,
              id.name(),
              id.subject(),
              id.batch(),
              entry.facts(),
              requireNonNull(groups.get(id.subject())),
              originals[e],
              joined.external().contains(id.subject()));
      Trials trials = entry.header().trials();
      for (int t = 0; t < trials.all().size(); t++) {
        rows.add(
            new Row(
                member,
                t,
                trials.get(t).event(),
                0,
                trials.span(t, entry.header().rate()),
                classes.indexOf(entry.label(trials.get(t)))));
      }
    }
    return new StudyCohort(
        data.with(data.cohort().noting(readings)),
        Design.of(where, classes, data.cohort().level(), rows),
        profiles,
        duplicates,
        imports);
  }

  /**
   * For each recording, the first of those that it shares a stretch with, directly or through
   * others.
   */
  private static int[] originals(List<CohortEntry> entries, List<Duplicate> duplicates) {
    int[] originals = IntStream.range(0, entries.size()).toArray();
    for (Duplicate pair : duplicates) {
      int a = originals[entries.indexOf(pair.first())];
      int b = originals[entries.indexOf(pair.second())];
      Arrays.setAll(originals, e -> originals[e] == Math.max(a, b) ? Math.min(a, b) : originals[e]);
    }
    return originals;
  }

  /** Each subject's group. Namesakes join one, and so do subjects who share a recording. */
  private static Map<String, Integer> groups(
      Cohort cohort, Set<String> external, List<Duplicate> duplicates) {
    Map<String, Integer> groups = new HashMap<>();
    cohort.subjects().forEach(subject -> groups.put(subject, groups.size()));
    Map<String, Integer> ofName = new HashMap<>();
    for (CohortEntry entry : cohort.entries()) {
      String name = entry.traits().namesake();
      if (!name.isEmpty()) {
        groups.compute(
            entry.id().subject(), (subject, group) -> ofName.merge(name, group, (a, b) -> a));
      }
    }
    for (Duplicate pair : duplicates) {
      String first = pair.first().id().subject();
      String second = pair.second().id().subject();
      if (external.contains(first) != external.contains(second)) {
        throw new BadInputException(
            pair.second().source(),
            "this test recording is also in the training data, as " + pair.first().source(),
            "remove it from one of the two");
      }
      int kept = requireNonNull(groups.get(first));
      int merged = requireNonNull(groups.get(second));
      groups.replaceAll((subject, group) -> group == merged ? kept : group);
    }
    return groups;
  }

  public List<CohortEntry> entries() {
    return data.entries();
  }

  /** What was assumed in reading the cohort, above all of who is who. */
  public List<String> assumptions() {
    List<String> all = new ArrayList<>();
    int people = data.cohort().subjects().size();
    all.add(
        people == entries().size()
            ? Text.format("Each of the %d recordings is taken to be of another person.", people)
            : Text.format(
                "The %d recordings are taken to be of %d people, and all of a person's stay in one"
                    + " fold.",
                entries().size(), people));
    all.add(data.cohort().scoring());
    data.cohort().notes().stream().map(Remarks::text).forEach(all::add);
    all.addAll(imports.assumptions());
    return all;
  }

  /**
   * The rows that some signal steps give if no segment is left out, known from the headers alone.
   */
  Design plannedRows(SignalOptions signal) {

    List<List<Segment>> segments =
        entries().stream()
            .map(entry -> new Segmenter(entry.header(), 1, signal).segments())
            .toList();
    return design.segmented(segments::get, e -> IntStream.range(0, segments.get(e).size()));
  }

  /** A design of this cohort's rows, which knows whom the fits of some file saw. */
  public Design after(Design given, String file, List<Fit> fits) {
    Design after = given;
    for (Fit fit : fits) {
      Predicate<CohortEntry> seen = fit.seen().among(data.byName());
      after =
          after.after(
              file, fit.part().made, member -> seen.test(data.entries().get(member.number())));
    }
    return after;
  }
}
