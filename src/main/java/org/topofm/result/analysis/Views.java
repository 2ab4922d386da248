package org.topofm.result.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.PrincipalComponents;
import org.topofm.feature.ChannelSet;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.profile.Survey;
import org.topofm.input.montage.Position;
import org.topofm.map.topomap.Colours;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.MapStyle;
import org.topofm.model.design.Design;
import org.topofm.model.design.Row;
import org.topofm.model.learn.step.Standardisation;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.fit.Importance;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.RecordingProfiles;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.MapMaker;
import org.topofm.table.extract.RecordingFeatures;

/**
 * The data of the report's pictures. But for importance, they describe all rows, and score nothing.
 *
 * @param places where the channels lie, as far as that is known
 */
public record Views(
    Map<String, Position> places,
    Differences differences,
    SignalQuality quality,
    List<Sample> samples,
    List<Projection> projections,
    List<Importance.Entry> importance) {
  private static final int MOST_POINTS = 1200;

  /** One feature's map of one segment of each class, as the network takes it. */
  public record Sample(String feature, Colours colours, int size, List<double[][]> grids) {}

  /** Segments in two dimensions. */
  public record Projection(String pipeline, List<Point> points) {}

  /** One projected segment. */
  public record Point(String subject, int label, float x, float y) {}

  /**
   * Tests the pipeline with the most features, shows what the headline left out, and draws and
   * projects the first deep one.
   */
  public static Views of(
      List<Pipeline> pipelines, TableBuilder tables, List<Importance.Entry> importance, long seed) {
    BoundPipeline richest = richest(pipelines, tables);
    CheckedCohort data = tables.cohort().data();
    List<Optional<Survey>> surveys =
        tables.cohort().profiles().all().stream().map(RecordingProfiles.Profile::survey).toList();
    Optional<Projection> projection =
        projected(pipelines).map(each -> projection(each, tables.build(each), seed));
    return new Views(
        data.entries().get(0).header().montage(data.channels()).places(),
        Differences.of(
            byChannel(richest),
            richest.extractor().recipe().channels(),
            tables.filled(richest),
            Headline.of(pipelines).pipeline().learning().adjust(),
            tables,
            seed),
        SignalQuality.of(
            tables.cohort().design().classes(),
            data.channels(),
            surveys,
            tables.cohort().profiles().all().stream()
                .map(RecordingProfiles.Profile::clipping)
                .toList(),
            tables.extract(tables.bind(Headline.of(pipelines).pipeline()))),
        pipelines.stream()
            .filter(Pipeline::deep)
            .findFirst()
            .map(each -> samples(tables.bind(each), tables))
            .orElse(List.of()),
        projection.stream().toList(),
        importance);
  }

  /** The pipelines whose features {@link #of} reads. */
  public static List<Pipeline> shown(List<Pipeline> pipelines, TableBuilder tables) {
    return Stream.of(
            Optional.of(Headline.of(pipelines).pipeline()),
            Optional.of(richest(pipelines, tables).pipeline()),
            projected(pipelines),
            pipelines.stream().filter(Pipeline::deep).findFirst())
        .flatMap(Optional::stream)
        .toList();
  }

  private static BoundPipeline richest(List<Pipeline> pipelines, TableBuilder tables) {
    return pipelines.stream()
        .map(tables::bind)
        .max(Comparator.comparingInt(each -> byChannel(each).size()))
        .orElseThrow();
  }

  private static Optional<Pipeline> projected(List<Pipeline> pipelines) {
    return pipelines.stream()
        .filter(each -> !each.finetunes())
        .min(Comparator.comparing(each -> !each.deep()));
  }

  /** Each class's first segment, under the norms of the whole cohort if the maps need some. */
  private static List<Sample> samples(BoundPipeline bound, TableBuilder tables) {
    List<RecordingFeatures> all = tables.extract(bound);
    Design design = tables.design(all);
    MapMaker maps = bound.fittedTo(all, design).extractor().maps();
    MapStyle style = bound.extractor().recipe().maps().style();
    int size = tables.encoders().of(bound.pipeline()).side();
    List<Row> firsts =
        Groups.sorted(design.rows(), Row::label).values().stream()
            .map(ofClass -> ofClass.get(0))
            .toList();
    List<Sample> samples = new ArrayList<>();
    for (MapContent map : bound.mapped()) {
      List<double[][]> grids =
          firsts.stream()
              .map(
                  row -> maps.grid(maps.scaled(all.get(row.member().number()), map)[row.segment()]))
              .toList();
      samples.add(new Sample(map.name(), style.colours(), size, grids));
    }
    return samples;
  }

  /** The first two principal components of an even sample of the standardised rows. */
  private static Projection projection(Pipeline pipeline, FeatureTable table, long seed) {
    int[] rows = Indices.evenly(table.design().all(), MOST_POINTS);
    float[][] raw = Floats.rows(table.inFirstFold(pipeline.protocols().get(0), seed).x(), rows);
    float[][] components = PrincipalComponents.of(Standardisation.of(raw).apply(raw), 2);
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {

      points.add(
          new Point(
              table.design().member(rows[i]).subject(),
              table.design().label(rows[i]),
              components[i][0],
              components[i][1]));
    }
    return new Projection(pipeline.name(), points);
  }

  /** The features that have a value at each channel. */
  private static List<FeatureSets.Pick> byChannel(BoundPipeline bound) {
    return bound.extractor().picks().stream()
        .filter(pick -> pick.set() instanceof ChannelSet)
        .toList();
  }
}
