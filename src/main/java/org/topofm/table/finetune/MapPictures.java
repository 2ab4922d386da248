package org.topofm.table.finetune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.Level;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Picture;
import org.topofm.model.design.Design;
import org.topofm.model.learn.Folds;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.RecordingFeatures;

/** The maps of a pipeline's kept segments, numbered segment by segment and then map by map. */
public record MapPictures(Extractor extractor, List<MapContent> contents, List<double[]> scaled) {
  static MapPictures of(BoundPipeline bound, List<RecordingFeatures> recordings) {
    List<double[]> scaled = new ArrayList<>();
    for (RecordingFeatures extracted : recordings) {
      List<double[][]> tables =
          bound.mapped().stream()
              .map(map -> bound.extractor().maps().scaled(extracted, map))
              .toList();
      for (int segment : extracted.kept()) {
        tables.forEach(table -> scaled.add(table[segment]));
      }
    }
    return new MapPictures(bound.extractor(), bound.mapped(), scaled);
  }

  int count() {
    return scaled.size();
  }

  /**
   * Each picture takes the class of its row of the pipeline's table, and what validation keeps
   * together.
   */
  PictureLabels labelled(Design design, int[] train) {
    int[] rows = IntStream.range(0, count()).map(picture -> picture / contents.size()).toArray();
    return new PictureLabels(
        design.classes(),
        design.labels(rows),
        Indices.pick(units(design, train), rows),
        contents.size(),
        Set.of());
  }

  /**
   * Each row's group. One subject's model validates on runs instead or, for want of those, on
   * trials.
   */
  private static int[] units(Design design, int[] train) {
    if (Arrays.stream(design.groups(train)).distinct().count() > 1) {
      return design.groups(design.all());
    }
    int[] runs = design.rows().stream().mapToInt(row -> row.member().original()).toArray();
    return Folds.inner(design.labels(train), Indices.pick(runs, train), 2, 0).isEmpty()
        ? design.units(Level.TRIAL, design.all())
        : runs;
  }

  Picture get(int number) {
    return extractor.maps().picture(scaled.get(number));
  }
}
