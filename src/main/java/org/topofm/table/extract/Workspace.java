package org.topofm.table.extract;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.topofm.core.Listener;
import org.topofm.core.Progress;
import org.topofm.core.Workers;
import org.topofm.core.cache.RefillingStore;
import org.topofm.core.cache.Store;
import org.topofm.map.topomap.Picture;
import org.topofm.network.Encoder;

/**
 * The threads, cache and listener of one command, and a tally of what it warned of and computed.
 */
public final class Workspace implements Listener {
  /** The pixels of 5,000 of the paper's maps: a minute or two on two cores. */
  private static final long LONG_RUN = 5000L * Picture.SIDE * Picture.SIDE;

  private final AtomicLong pixels = new AtomicLong();
  private final Workers workers;
  private final RefillingStore store;
  private final Listener listener;
  private final Set<String> said = new HashSet<>();
  private final Set<String> warnings = new TreeSet<>();
  private final Map<String, Long> computed =
      new TreeMap<>(Map.of("features", 0L, "embeddings", 0L));

  private long changedMaps;

  public Workspace(Workers workers, Store store, Listener listener) {
    this.workers = workers;
    this.store = new RefillingStore(store);
    this.listener = listener;
  }

  public Workers workers() {
    return workers;
  }

  public RefillingStore store() {
    return store;
  }

  @Override
  public synchronized void note(String message) {
    if (said.add(message)) {
      listener.note(message);
    }
  }

  @Override
  public synchronized void warn(String message) {
    if (warnings.add(message)) {
      listener.warn(message);
    }
  }

  @Override
  public Progress start(String stage, long total, String unit) {
    return listener.start(stage, total, unit);
  }

  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** How many feature tables and maps were computed rather than found in the cache. */
  public synchronized Map<String, Long> computed() {
    return new TreeMap<>(computed);
  }

  /**
   * Passes progress on, and counts the pictures. Once a run has become long, it says what would be
   * faster.
   */
  public Progress embedding(Encoder encoder, Progress progress) {
    return new Progress() {
      @Override
      public void advance(long steps) {
        count("embeddings", steps);
        long added = steps * encoder.side() * encoder.side();
        long before = pixels.getAndAdd(added);
        if (before < LONG_RUN && before + added >= LONG_RUN) {
          encoder.advice().ifPresent(Workspace.this::note);
        }
        progress.advance(steps);
      }

      @Override
      public void skip(long steps) {
        progress.skip(steps);
      }
    };
  }

  /** How many changed maps were embedded, to see what a deep pipeline leans on. */
  public synchronized long changedMaps() {
    return changedMaps;
  }

  synchronized void countChangedMaps(long more) {
    changedMaps += more;
  }

  synchronized void count(String kind, long more) {
    computed.merge(kind, more, Long::sum);
  }
}
