package org.topofm.table.dataset;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.topofm.map.topomap.Norms;
import org.topofm.model.design.Design;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.FoldValues;
import org.topofm.table.extract.RecordingFeatures;

/**
 * Fits the norms to a fold's training rows, and makes the table anew under them.
 *
 * @param values gives the table of a pipeline whose norms are fitted
 */
record FoldNorms(
    BoundPipeline bound,
    List<RecordingFeatures> recordings,
    BiFunction<BoundPipeline, List<RecordingFeatures>, FoldValues> values)
    implements FoldValues {
  @Override
  public Fixed forFold(Design design, int[] train, long seed) {
    return of(recordings, design, train, seed);
  }

  /** Embeds no other subject's maps again. */
  @Override
  public Fixed forOwnModel(Design design, int[] train, long seed) {
    if (!bound.pipeline().redraws()) {
      return forFold(design, train, seed);
    }
    IntPredicate own =
        member -> design.members().get(member).group() == design.member(train[0]).group();
    Fixed part =
        of(
            IntStream.range(0, recordings.size())
                .mapToObj(r -> own.test(r) ? recordings.get(r) : recordings.get(r).thinned(0))
                .toList(),
            design,
            train,
            seed);
    Iterator<float[]> next = Arrays.asList(part.x()).iterator();
    return new Fixed(
            design.rows().stream()
                .map(row -> own.test(row.member().number()) ? next.next() : new float[0])
                .toArray(float[][]::new))
        .under(part.norms());
  }

  private Fixed of(List<RecordingFeatures> wanted, Design design, int[] train, long seed) {
    Norms norms = bound.norms(recordings, design, train);
    try (FoldValues scaled = values.apply(bound.with(norms), wanted)) {
      return scaled.forFold(design, train, seed).under(norms);
    }
  }
}
