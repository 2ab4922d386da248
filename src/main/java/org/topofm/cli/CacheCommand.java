package org.topofm.cli;

import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.cache.CacheFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "cache",
    description = "Measure or prune the cache of features and embeddings.",
    footer = {"%nExample:", "  topofm cache size"},
    subcommands = {CacheCommand.Size.class, CacheCommand.Prune.class})
final class CacheCommand {
  private CacheCommand() {}

  private static String amount(List<CacheFolder.Entry> entries) {
    long bytes = entries.stream().mapToLong(CacheFolder.Entry::bytes).sum();
    int power = Math.min(4, (String.valueOf(bytes).length() - 1) / 3);
    return Text.format(
        power == 0 ? "%.0f %s in %d entries" : "%.1f %s in %d entries",
        bytes / Math.pow(1000, power),
        List.of("B", "kB", "MB", "GB", "TB").get(power),
        entries.size());
  }

  @Command(
      name = "size",
      description = "Show what the cache holds.",
      footer = {"%nExample:", "  topofm cache size"})
  static final class Size implements Runnable {
    @Mixin private final CommonFlags common = new CommonFlags();

    @Override
    public void run() {
      List<CacheFolder.Entry> all = new CacheFolder(common.cacheFolder()).entries();
      Groups.sorted(all, CacheFolder.Entry::kind)
          .forEach((kind, entries) -> common.print("%-11s %s", kind, amount(entries)));
      common.print("%-11s %s, in %s", "total", amount(all), common.cacheFolder());
    }
  }

  @Command(
      name = "prune",
      description = "Remove what has not been used lately. It is safe beside a running job.",
      footer = {"%nExample:", "  topofm cache prune --max-size 20G"})
  static final class Prune implements Runnable {
    private static final Pattern SIZE = Pattern.compile("(\\d{1,15}(?:\\.\\d+)?) ?([kmgt]?)b?");

    @Option(
        names = "--older-than",
        paramLabel = "DAYS",
        description =
            "Remove what was last used this many days ago; 0 removes all (default: 30, unless"
                + " --max-size is given).")
    private @Nullable Double days;

    @Option(
        names = "--max-size",
        paramLabel = "SIZE",
        description = "Remove the longest unused until this much is left, such as 500M or 20G.")
    private @Nullable String size;

    @Mixin private final CommonFlags common = new CommonFlags();

    @Override
    public void run() {
      double age = days != null ? days : size == null ? 30 : 1e5;
      if (!(age >= 0 && age <= 1e5)) {
        throw new BadInputException(
            "--older-than", age + " is not a number of days", "give 0 or more");
      }
      CacheFolder cache = new CacheFolder(common.cacheFolder());
      List<CacheFolder.Entry> removed =
          cache.prune(
              Duration.ofSeconds((long) (age * 86_400)),
              size == null ? Long.MAX_VALUE : bytes(size));
      common.print("Removed %s. Left: %s.", amount(removed), amount(cache.entries()));
    }

    private static long bytes(String text) {
      Matcher size = SIZE.matcher(Text.lower(text));
      if (!size.matches()) {
        throw new BadInputException(
            "--max-size", "'" + text + "' is not a size", "write it like 500M or 20G");
      }
      return (long)
          (Double.parseDouble(size.group(1))
              * Math.pow(1000, List.of("", "k", "m", "g", "t").indexOf(size.group(2))));
    }
  }
}
