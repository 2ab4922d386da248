package org.topofm.result.report;

import java.util.List;
import org.topofm.result.analysis.Statistics;
import org.topofm.result.analysis.Views;

/** Everything that a report shows. {@link ReportFile} saves it, so the page can be drawn again. */
public record ReportContent(Heading heading, Statistics statistics, Views views, Notes notes) {
  /** Which study this is. The positive class comes last. */
  public record Heading(
      String study, String description, String banner, long seed, List<String> classes) {}

  /** The cohort and the methods in words. */
  public record Notes(
      List<Fact> cohort,
      List<String> assumptions,
      List<String> warnings,
      List<Fact> provenance,
      String methods) {}

  /** A line of a two-column table. */
  public record Fact(String name, String value) {}

  public List<String> classes() {
    return heading.classes();
  }
}
