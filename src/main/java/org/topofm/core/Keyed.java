package org.topofm.core;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.stream.Stream;

/** An enum whose constants configs, flags and files spell like {@code subject-kfold}. */
public interface Keyed {
  String name();

  @JsonValue
  default String key() {
    return Text.lower(name()).replace('_', '-');
  }

  /** The constant with this key, or an error that offers the nearest one. */
  static <E extends Enum<E> & Keyed> E parse(Object where, String kind, String key, Class<E> type) {
    List<String> keys = Stream.of(type.getEnumConstants()).map(each -> each.key()).toList();
    return type.getEnumConstants()[keys.indexOf(Names.require(where, kind, key, keys))];
  }
}
