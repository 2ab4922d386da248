package org.topofm.core.cache;

import java.util.Optional;
import java.util.function.Supplier;

/** Keeps tables of numbers. Rows may differ in length. */
public interface Store {
  /** Keeps nothing. */
  Store NONE =
      new Store() {
        @Override
        public Optional<double[][]> get(Key key) {
          return Optional.empty();
        }

        @Override
        public void put(Key key, double[][] rows) {}
      };

  /**
   * A table's address.
   *
   * @param kind such as {@code features} or {@code embeddings}
   * @param name the set or feature, for people; the digest alone identifies the table
   */
  record Key(String kind, String name, String digest) {}

  Optional<double[][]> get(Key key);

  void put(Key key, double[][] rows);

  /** Whether a table is there. It may still turn out to be damaged. */
  default boolean has(Key key) {
    return get(key).isPresent();
  }

  /** The store for large tables that can be made again, which need not keep them all. */
  default Store spare() {
    return this;
  }

  /** The stored table, or a new one that is then stored. */
  default double[][] computeIfAbsent(Key key, Supplier<double[][]> compute) {
    return get(key)
        .orElseGet(
            () -> {
              double[][] rows = compute.get();
              put(key, rows);
              return rows;
            });
  }
}
