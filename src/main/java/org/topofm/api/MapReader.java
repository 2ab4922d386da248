package org.topofm.api;

import java.util.AbstractList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.datavec.api.records.reader.impl.collection.CollectionRecordReader;
import org.datavec.api.writable.Writable;

/** A DataVec reader of records that are made when they are read. */
final class MapReader extends CollectionRecordReader {
  private static final long serialVersionUID = 1L;

  private final transient List<String> classes;
  private final transient Runnable arrange;

  /** {@code arrange} puts the records in order, at first and at each reset. */
  MapReader(
      List<Supplier<List<Writable>>> records, List<String> classes, Consumer<List<?>> arrange) {
    super(
        new AbstractList<List<Writable>>() {
          @Override
          public List<Writable> get(int index) {
            return records.get(index).get();
          }

          @Override
          public int size() {
            return records.size();
          }
        });
    this.classes = classes;
    this.arrange = () -> arrange.accept(records);
    this.arrange.run();
  }

  @Override
  public List<String> getLabels() {
    return classes;
  }

  @Override
  public void reset() {
    arrange.run();
    super.reset();
  }
}
