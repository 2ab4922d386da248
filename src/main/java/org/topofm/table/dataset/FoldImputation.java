package org.topofm.table.dataset;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.topofm.core.math.Seeds;
import org.topofm.model.design.Design;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.FoldValues;
import org.topofm.table.extract.Imputer;
import org.topofm.table.extract.RecordingFeatures;

/**
 * Hot-deck imputation: in each fold, a recording with rebuilt channels takes their values from one
 * training recording, which is drawn without regard to any label. The training mean would not do,
 * since values that vary less than measured ones still show which recordings were repaired.
 */
final class FoldImputation {
  private final Imputer imputer;
  private final List<RecordingFeatures> recordings;

  /** By recording and donor. Most folds draw the same donor. */
  private final Map<List<Integer>, RecordingFeatures> known = new ConcurrentHashMap<>();

  FoldImputation(BoundPipeline bound, List<RecordingFeatures> recordings) {
    this.imputer = new Imputer(bound.extractor());
    this.recordings = recordings;
  }

  /** The values that {@code values} makes of the recordings, once a fold has filled them. */
  FoldValues before(Function<List<RecordingFeatures>, FoldValues> values) {
    if (recordings.stream().allMatch(each -> each.rebuilt().isEmpty())) {
      return values.apply(recordings);
    }
    return (design, train, seed) -> {
      List<RecordingFeatures> filled = filled(design, train);
      try (FoldValues made = values.apply(filled)) {
        return made.forFold(design, train, seed).from(filled);
      }
    };
  }

  /** Every recording, filled from those that the rows {@code train} belong to. */
  List<RecordingFeatures> filled(Design design, int[] train) {
    BitSet training = new BitSet();
    Arrays.stream(train).forEach(row -> training.set(design.member(row).number()));
    return IntStream.range(0, recordings.size()).mapToObj(r -> filled(r, training)).toList();
  }

  /**
   * A channel that every training recording had rebuilt stays as it is, and sets none of them
   * apart.
   */
  private RecordingFeatures filled(int number, BitSet training) {
    RecordingFeatures recording = recordings.get(number);
    if (recording.rebuilt().isEmpty()) {
      return recording;
    }
    return Arrays.stream(Seeds.permutation(recordings.size(), number))
        .boxed()
        .filter(donor -> training.get(donor) && recordings.get(donor).kept().length > 0)
        .filter(donor -> Collections.disjoint(recordings.get(donor).rebuilt(), recording.rebuilt()))
        .min(Comparator.comparingInt(donor -> recordings.get(donor).rebuilt().size()))
        .map(
            donor ->
                known.computeIfAbsent(
                    List.of(number, donor),
                    pair -> imputer.filled(recording, recordings.get(donor))))
        .orElse(recording);
  }
}
