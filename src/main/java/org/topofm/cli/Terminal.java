package org.topofm.cli;

import java.io.PrintWriter;
import java.util.function.LongSupplier;
import org.topofm.core.Listener;
import org.topofm.core.Progress;
import org.topofm.core.Text;

/**
 * Notes, warnings and progress on standard error: a bar on a terminal, and plain lines elsewhere.
 */
final class Terminal implements Listener {
  private static final int BAR = 24;

  private final PrintWriter err;
  private final boolean quiet;
  private final boolean interactive;
  private final LongSupplier clock;

  /** {@code clock} gives nanoseconds. */
  Terminal(PrintWriter err, boolean quiet, boolean interactive, LongSupplier clock) {
    this.err = err;
    this.quiet = quiet;
    this.interactive = interactive;
    this.clock = clock;
  }

  @Override
  public void note(String message) {
    if (!quiet) {
      print(message, true);
    }
  }

  @Override
  public void warn(String message) {
    print("warning: " + message, true);
  }

  @Override
  public Progress start(String stage, long total, String unit) {
    return quiet ? steps -> {} : new Bar(stage, total, unit);
  }

  private synchronized void print(String text, boolean lasting) {
    err.print(
        (interactive ? "\r\u001b[K" : "")
            + text
            + (lasting || !interactive ? System.lineSeparator() : ""));
    err.flush();
  }

  private final class Bar implements Progress {
    private final String stage;
    private final String unit;
    private final long began = clock.getAsLong();
    private long shown = began;
    private long total;
    private long done;
    private long skipped;

    Bar(String stage, long total, String unit) {
      this.stage = stage;
      this.total = total;
      this.unit = unit;
    }

    @Override
    public synchronized void advance(long steps) {
      done += steps;
      long now = clock.getAsLong();
      if (now - shown >= (interactive ? 200_000_000L : 15_000_000_000L) && done > 0) {
        shown = now;
        double rate = done * 1e9 / (now - began);
        int filled = (int) (BAR * done / Math.max(done, total));
        print(
            Text.format(
                "%s: %s%d/%d %s, %.1f/s, %s left",
                stage,
                interactive ? "[" + "#".repeat(filled) + ".".repeat(BAR - filled) + "] " : "",
                done,
                total,
                unit,
                rate,
                Text.duration(Math.max(0, total - done) / rate)),
            false);
      }
    }

    @Override
    public synchronized void skip(long steps) {
      total -= steps;
      skipped += steps;
    }

    @Override
    public synchronized void close() {
      if (done + skipped > 0) {
        print(
            Text.format(
                "%s: %d %s in %s%s",
                stage,
                done,
                unit,
                Text.duration((clock.getAsLong() - began) / 1e9),
                skipped > 0 ? ", " + skipped + " needed no work" : ""),
            true);
      }
    }
  }
}
