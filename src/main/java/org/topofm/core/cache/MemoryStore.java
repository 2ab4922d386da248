package org.topofm.core.cache;

import java.security.Key;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** A store that lasts for one run. */
public final class MemoryStore implements Store {
  private static final long SPARE_BYTES =
      Math.min(600L << 20, Runtime.getRuntime().maxMemory() / 6);

  private final Map<Key, double[][]> tables = new ConcurrentHashMap<>();
  private final AtomicLong spared = new AtomicLong();

  @Override
  public Optional<double[][]> get(Key key) {
    return Optional.ofNullable(tables.get(key));
  }

  @Override
  public void put(Key key, double[][] rows) {
    tables.put(key, rows);
  }

  /** It keeps the first tables, up to a budget. */
  @Override
  public Store spare() {
    return new Store() {
      @Override
      public Optional<double[][]> get(Key key) {
        return MemoryStore.this.get(key);
      }

      @Override
      public void put(Key key, double[][] rows) {
        long bytes = Stream.of(rows).mapToLong(row -> (long) Double.BYTES * row.length).sum();
        if (spared.addAndGet(bytes) <= SPARE_BYTES) {
          tables.put(key, rows);
        }
      }
    };
  }

  public Map<Key, double[][]> tables() {
    return Map.copyOf(tables);
  }
}
