package org.topofm.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.topofm.cohort.RecordingId;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.dataset.FeatureTable;
import org.topofm.dataset.TableBuilder;
import org.topofm.evaluate.Roster;
import org.topofm.extract.BoundPipeline;
import org.topofm.extract.Extractor;
import org.topofm.extract.RecordingFeatures;
import org.topofm.feature.ChannelSet;
import org.topofm.feature.FeatureSets;
import org.topofm.fit.Importance;
import org.topofm.learn.Model;
import org.topofm.learn.Standardisation;
import org.topofm.pipeline.Pipeline;
import org.topofm.pipeline.Recipe;
import org.topofm.topomap.MapOptions;
import org.topofm.topomap.Norms;

/** The data of the report's pictures. Maps and projections describe all rows, and score nothing. */
public record Views(
    List<FeatureMaps> maps, List<Projection> projections, List<Importance.Fall> importance) {
  private static final int MOST_POINTS = 1200;
  private static final int MOST_MAPS = 32;

  /** One feature's mean grid and a sample grid for each class, and the cells of the electrodes. */
  public record FeatureMaps(
      String feature,
      Map<String, Integer> cells,
      List<double[][]> means,
      List<double[][]> samples) {}

  /** Segments in two dimensions. */
  public record Projection(String pipeline, List<Point> points) {}

  /** One projected segment. */
  public record Point(String subject, int label, float x, float y) {}

  /** Draws the pipeline with the most maps, and projects the first deep one with fixed values. */
  public static Views of(
      List<Pipeline> pipelines, TableBuilder tables, List<Importance.Fall> importance, long seed) {
    BoundPipeline richest =
        pipelines.stream()
            .map(tables::bind)
            .max(Comparator.comparingInt(each -> drawable(each).size()))
            .orElseThrow();
    List<RecordingFeatures> all = tables.extract(richest);
    List<String> classes = tables.cohort().roster().classes();
    Extractor extractor = fitted(richest, all);
    List<FeatureMaps> maps =
        drawable(richest).stream()
            .limit(MOST_MAPS)
            .map(feature -> maps(extractor, feature, all, classes))
            .toList();
    Optional<Projection> projection =
        pipelines.stream()
            .filter(each -> !each.finetunes())
            .min(Comparator.comparing(each -> !each.deep()))
            .map(each -> projection(each, tables.build(each), seed));
    return new Views(maps, projection.stream().toList(), importance);
  }

  /** The pipeline's extractor, with the norms of the whole cohort if it needs some. */
  private static Extractor fitted(BoundPipeline bound, List<RecordingFeatures> all) {
    Recipe recipe = bound.extractor().recipe();
    if (!recipe.maps().unfitted()) {
      return bound.extractor();
    }
    Norms.Fitter fitter = new Norms.Fitter(recipe.channels());
    List<String> features = drawable(bound);
    all.forEach(each -> each.addTo(fitter, features));
    return bound.extractor().with(fitter.norms());
  }

  /** Each class's mean map, with every subject weighing the same, and one real map. */
  private static FeatureMaps maps(
      Extractor extractor, String feature, List<RecordingFeatures> all, List<String> classes) {
    List<double[][]> means = new ArrayList<>();
    List<double[][]> samples = new ArrayList<>();
    for (String label : classes) {
      Map<String, List<double[]>> bySubject = new LinkedHashMap<>();
      for (RecordingFeatures recording : all) {
        RecordingId id = recording.entry().id();
        if (id.label().equals(label)) {
          double[][] scaled = extractor.maps().scaled(recording, feature);
          for (int segment : recording.kept()) {
            bySubject.computeIfAbsent(id.subject(), name -> new ArrayList<>()).add(scaled[segment]);
          }
        }
      }
      means.add(
          extractor.maps().grid(Model.mean(bySubject.values().stream().map(Model::mean).toList())));
      samples.add(extractor.maps().grid(bySubject.values().iterator().next().get(0)));
    }
    Map<String, Integer> cells = new TreeMap<>(extractor.recipe().maps().layout().cells());
    cells.keySet().retainAll(extractor.recipe().channels());
    return new FeatureMaps(feature, cells, means, samples);
  }

  /** The first two principal components of an even sample of the standardised rows. */
  private static Projection projection(Pipeline pipeline, FeatureTable table, long seed) {
    int[] rows = Indices.evenly(table.rows().all(), MOST_POINTS);
    float[][] raw = Floats.rows(table.inFirstFold(pipeline.protocols().get(0), seed).x(), rows);
    float[][] components = Matrices.principalComponents(Standardisation.of(raw).apply(raw), 2);
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      Roster.Member member = table.rows().member(rows[i]);
      points.add(new Point(member.subject(), member.label(), components[i][0], components[i][1]));
    }
    return new Projection(pipeline.name(), points);
  }

  private static List<String> drawable(BoundPipeline bound) {
    MapOptions maps = bound.extractor().recipe().maps();
    boolean placed = maps.placed(bound.extractor().recipe().channels()).size() > 1;
    return bound.extractor().picks().stream()
        .filter(pick -> placed && pick.set() instanceof ChannelSet)
        .map(FeatureSets.Pick::feature)
        .filter(maps::canScale)
        .distinct()
        .toList();
  }
}
