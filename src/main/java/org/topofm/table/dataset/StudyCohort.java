package org.topofm.table.dataset;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;
import org.topofm.feature.signal.Crop;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Trials;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.weights.Weights;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/**
 * A cohort that suits some pipelines, with its copies found and a design of a row a recording or
 * trial.
 */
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
    pipelines.stream().filter(Pipeline::deep).forEach(each -> encoders.check(each, workspace));
    Matrices.load();
    Imports imports = Imports.read(pipelines, data.entries(), workspace);
    Crop crop = Headline.of(pipelines).pipeline().signal().cleaning().crop();
    RecordingProfiles profiles = RecordingProfiles.of(data, crop, workspace);
    List<Duplicate> duplicates = DuplicateSearch.of(data.entries(), profiles.landmarks());
    for (Duplicate pair : duplicates) {
      workspace.warn(
          pair.first().source()
              + " and "
              + pair.second().source()
              + " are the same recording, whole or in part. Their subjects stay in one fold; remove"
              + " one of the files.");
    }
    List<String> classes = Classes.ordered(where, data.cohort().classes(), positive);
    Map<String, Integer> groups = groups(data.cohort(), joined.external(), duplicates);
    List<Design.Member> members = new ArrayList<>();
    for (CohortEntry entry : data.entries()) {
      RecordingId id = entry.id();
      int group = requireNonNull(groups.get(id.subject()));
      members.add(
          new Design.Member(
              id.name(),
              id.subject(),
              id.batch(),
              group,
              joined.external().contains(id.subject())));
    }

    return new StudyCohort(
        data,
        Design.of(where, classes, members, rows(data.entries(), classes)),
        profiles,
        duplicates,
        imports);
  }

  private static List<Design.Row> rows(List<CohortEntry> entries, List<String> classes) {
    List<Design.Row> rows = new ArrayList<>();
    for (int e = 0; e < entries.size(); e++) {
      List<Trials.Trial> trials = entries.get(e).header().trials().all();
      if (trials.isEmpty()) {
        rows.add(new Design.Row(e, 0, classes.indexOf(entries.get(e).id().label())));
      }
      for (int t = 0; t < trials.size(); t++) {
        rows.add(
            new Design.Row(
                e, 0, classes.indexOf(trials.get(t).label()), t, trials.get(t).event().onset()));
      }
    }
    return rows;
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
    data.cohort().notes().stream().map(Remarks::text).forEach(all::add);
    all.addAll(imports.assumptions());
    return all;
  }

  /** The rows that a pipeline will have if no segment is left out, known from the headers alone. */
  public Design plannedRows(BoundPipeline bound) {
    Recipe recipe = bound.extractor().recipe();
    List<int[]> trials = entries().stream().map(entry -> recipe.segmenter(entry).trials()).toList();
    return design.segmented(e -> IntStream.range(0, trials.get(e).length), trials::get);
  }

  /** The subjects that a protocol would test as unseen, though these weights were tuned on them. */
  public List<String> seen(Weights.Seen seen, Protocol protocol) {
    Set<String> subjects = new LinkedHashSet<>();
    for (int e = 0; e < entries().size() && protocol.bySubject(); e++) {
      Design.Member member = design.members().get(e);
      if (member.external() == (protocol.kind() == ProtocolKind.TEST_COHORT)
          && (seen.subjects().contains(member.subject())
              || seen.subjects().contains(Text.fileName(member.recording()))
              || seen.digests().contains(entries().get(e).digest()))) {
        subjects.add(member.subject());
      }
    }
    return List.copyOf(subjects);
  }
}
