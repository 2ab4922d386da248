package org.topofm.model.learn.classifier;

import java.lang.reflect.Field;

/**
 * Reads the fitted numbers that Smile keeps without a getter, so that a model can be stored as
 * plain data.
 */
final class SmileFields {
  private SmileFields() {}

  static <T> T read(Class<?> owner, String name, Object instance, Class<T> type) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return type.cast(field.get(instance));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(
          "This version of Smile has no " + owner.getSimpleName() + "." + name, e);
    }
  }
}
