package org.topofm.result.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.core.io.Digest;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.result.report.ReportContent.Fact;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Losses;

/** A study's cohort and provenance in words, for the report. */
public final class Descriptions {
  private Descriptions() {}

  /** The notes of a study. {@code losses} are the headline's. */
  public static ReportContent.Notes of(
      TableBuilder tables, ReportContent.Heading heading, Losses losses, String methods) {
    return new ReportContent.Notes(
        cohort(tables.cohort().data(), losses),
        tables.cohort().assumptions(),
        tables.workspace().warnings(),
        provenance(tables, heading),
        methods);
  }

  private static List<Fact> cohort(CheckedCohort data, Losses losses) {
    List<Fact> facts = new ArrayList<>();
    Function<CohortEntry, String> group =
        each ->
            Losses.heading(each.id().label(), "")
                + (each.id().batch().isEmpty() ? "" : ", " + each.id().batch());
    Groups.sorted(data.entries(), group)
        .forEach((name, entries) -> facts.add(new Fact(name, size(data.cohort().with(entries)))));
    Stream<String> rates =
        data.entries().stream().map(each -> Text.number(each.header().rate()) + " Hz");
    facts.add(new Fact("Rate", String.join(", ", rates.distinct().toList())));
    facts.add(new Fact("Channels", String.join(" ", data.channels())));
    if (!losses.trialsText().isEmpty()) {
      facts.add(new Fact("Trials", losses.trialsText()));
    }
    losses
        .lines()
        .forEach(
            (label, line) ->
                facts.add(
                    new Fact(
                        label.equals(RecordingId.BY_TRIAL) ? "Cleaning" : "Cleaning of " + label,
                        line)));
    return facts;
  }

  private static String size(Cohort part) {
    DoubleSummaryStatistics seconds =
        part.entries().stream().mapToDouble(each -> each.header().seconds()).summaryStatistics();
    return Text.format(
        "%d subjects, %d recordings of %.0f to %.0f s",
        part.subjects().size(), seconds.getCount(), seconds.getMin(), seconds.getMax());
  }

  private static List<Fact> provenance(TableBuilder tables, ReportContent.Heading heading) {
    Digest data = new Digest();
    tables.cohort().entries().forEach(entry -> data.add(entry.digest()));
    List<Fact> facts = new ArrayList<>();
    Installation.release().forEach((name, value) -> facts.add(new Fact(name, value)));
    facts.add(new Fact("config", heading.study()));
    facts.add(new Fact("seed", String.valueOf(heading.seed())));
    facts.add(new Fact("data digest", data.hex()));
    new TreeMap<>(tables.encoders().describe())
        .forEach((name, value) -> facts.add(new Fact(name, value)));
    return facts;
  }
}
