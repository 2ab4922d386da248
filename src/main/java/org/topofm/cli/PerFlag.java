package org.topofm.cli;

import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.table.export.Per;
import picocli.CommandLine.Option;

/** What a row of an export stands for. */
final class PerFlag {
  @Option(
      names = "--per",
      paramLabel = "segment|trial|subject",
      description = "A row a segment (default), or the mean of each trial or subject.")
  private String per = "segment";

  Per of(ExportFlags export) {
    int shards = export.shard()[1];
    Per unit = Keyed.parse("--per", "unit", per, Per.class);
    if (unit == Per.SUBJECT && shards > 1) {
      throw new BadInputException(
          "--per subject",
          "a shard may hold only part of a subject",
          "fill one --cache with the shards, then run --per subject without --shard");
    }
    return unit;
  }
}
