package org.topofm.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.learn.ChannelRanking;
import org.topofm.learn.Classifier;
import org.topofm.learn.ClassifierType;
import org.topofm.learn.Selection;

/** What a pipeline fits to its table. */
public record Learning(
    @Nullable ChannelRanking ranking,
    Selection selection,
    List<Classifier> classifiers,
    boolean calibrate) {
  /** One classifier with its defaults, on every column. */
  public static Learning plain(ClassifierType type) {
    return new Learning(null, Selection.NONE, List.of(Classifier.of(type)), false);
  }

  public boolean selects() {
    return selection.method() != Selection.Method.NONE;
  }

  /** The same with its first classifier alone. */
  public Learning first(boolean calibrated) {
    return new Learning(ranking, selection, classifiers.subList(0, 1), calibrated);
  }
}
