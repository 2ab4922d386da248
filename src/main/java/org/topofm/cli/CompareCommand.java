package org.topofm.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Text;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Estimate;
import org.topofm.result.report.RunComparison;
import org.topofm.result.report.StudyFiles;
import org.topofm.result.report.Verdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description = "Pair two runs on their common subjects: the first less the second.",
    footer = {"%nExample:", "  topofm compare float32/ int8/ --out comparison.csv"})
final class CompareCommand implements Runnable {
  @Parameters(index = "0", paramLabel = "DIR", description = "The first run.")
  private Path first;

  @Parameters(index = "1", paramLabel = "DIR", description = "The second run.")
  private Path second;

  @Option(names = "--out", paramLabel = "F.csv", description = "Also write the table here.")
  private @Nullable Path out;

  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    List<Comparison> comparisons = RunComparison.of(first, second, common.listener());
    if (out != null) {
      StudyFiles.writeComparisons(out, comparisons);
    }
    Function<Comparison, String> name =
        pair ->
            pair.first().title()
                + (pair.first().title().equals(pair.second().title())
                    ? ""
                    : " less " + pair.second().title())
                + ", "
                + pair.first().protocol().name();
    String layout =
        "%-"
            + comparisons.stream().map(name).mapToInt(String::length).max().orElseThrow()
            + "s  %-8s  %-26s  %-11s  %s";
    PrintWriter terminal = common.out();
    terminal.println(
        Text.format(
            layout, "evaluation", "metric", "difference (95% interval)", "corrected p", "verdict"));
    for (Comparison pair : comparisons) {
      String gap = pair.difference().signed();
      String p = Estimate.bare(pair.adjusted()).fraction();
      terminal.println(
          Text.format(
              layout,
              name.apply(pair),
              pair.metric().key(),
              gap,
              p,
              pair.shown() == 0 ? Verdict.noDifference(pair) : pair.verdict()));
    }
  }
}
