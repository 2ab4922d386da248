package org.topofm.cache;

import java.security.Key;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A store that lasts for one run. */
public final class MemoryStore implements Store {
  private final Map<Key, double[][]> tables = new ConcurrentHashMap<>();

  @Override
  public Optional<double[][]> get(Key key) {
    return Optional.ofNullable(tables.get(key));
  }

  @Override
  public void put(Key key, double[][] rows) {
    tables.put(key, rows);
  }

  public Map<Key, double[][]> tables() {
    return Map.copyOf(tables);
  }
}
