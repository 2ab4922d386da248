package org.topofm.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.topofm.core.cache.Store;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.export.Per;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "features",
    description = "Write the features, a row a segment.",
    footer = {
      "%nExample:",
      "  topofm features recordings/ --set time,nonlinear --out features.csv"
    })
final class FeaturesCommand implements Runnable {

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "A .csv, .tsv, .npy or .mat.")
  private Path out;

  @Mixin private final ExportFlags export = new ExportFlags();
  @Mixin private final PerFlag per = new PerFlag();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    Per unit = per.of(export);
    ExportProvenance asked = export.asked(export.recipe(), null, Optional.empty(), false);
    long rows =
        export
            .exporter(asked, false, out, UnaryOperator.identity(), common.workspace(Store.NONE))
            .features(out, unit);
    common.out().println("Wrote " + rows + " rows to " + out);
  }
}
