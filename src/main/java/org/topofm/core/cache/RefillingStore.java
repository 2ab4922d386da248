package org.topofm.core.cache;

import java.security.Key;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * A store that can fetch some tables again after they were pruned, where they cannot be computed.
 */
public final class RefillingStore implements Store {
  private final Store store;
  private final Map<Key, Supplier<double[][]>> sources = new ConcurrentHashMap<>();

  public RefillingStore(Store store) {
    this.store = store;
  }

  /** Says where a table can be had. */
  public void remember(Key key, Supplier<double[][]> source) {
    sources.put(key, source);
  }

  @Override
  public Optional<double[][]> get(Key key) {
    return store.get(key).or(() -> Optional.ofNullable(sources.get(key)).map(Supplier::get));
  }

  @Override
  public boolean has(Key key) {
    return sources.containsKey(key) || store.has(key);
  }

  @Override
  public void put(Key key, double[][] rows) {
    store.put(key, rows);
  }

  @Override
  public Store spare() {
    return store.spare();
  }
}
