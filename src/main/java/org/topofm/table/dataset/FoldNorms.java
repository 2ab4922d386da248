package org.topofm.table.dataset;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.topofm.core.math.Indices;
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
    if (!bound.pipeline().deep()) {
      return forFold(design, train, seed);
    }
    IntPredicate own =
        member -> design.members().get(member).group() == design.member(train[0]).group();
    int[] rows = Indices.where(design.size(), row -> own.test(design.member(row).number()));
    Fixed part =
        of(
            IntStream.range(0, recordings.size())
                .mapToObj(r -> own.test(r) ? recordings.get(r) : recordings.get(r).thinned(0))
                .toList(),
            design.only(rows),
            Indices.positions(train, rows),
            seed);
    float[][] x = new float[design.size()][0];
    IntStream.range(0, rows.length).forEach(r -> x[rows[r]] = part.x()[r]);
    return new Fixed(
        x,
        part.choices(),
        part.norms(),
        part.tuned(),
        Indices.pick(rows, part.validation()),
        List.of());
  }

  private Fixed of(List<RecordingFeatures> wanted, Design design, int[] train, long seed) {
    Norms norms = bound.norms(recordings, design, train);
    try (FoldValues scaled = values.apply(bound.with(norms), wanted)) {
      return scaled.forFold(design, train, seed).under(norms);
    }
  }
}
