package org.topofm.table.extract;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.math.Indices;
import org.topofm.feature.signal.Segment;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Traits;
import org.topofm.input.recording.Trials;
import org.topofm.map.topomap.Norms;

/**
 * One recording's features.
 *
 * @param byFeature for each feature a row a segment, empty where the segment gives it no value
 * @param segments all of them, kept or not
 * @param kept the segments that have a value of every feature
 * @param leftOut how many other segments there are, by reason
 * @param blamed how many of those each channel spoiled
 * @param rebuilt the channels that were rebuilt from the others
 */
public record RecordingFeatures(
    CohortEntry entry,
    Map<String, double[][]> byFeature,
    List<Segment> segments,
    int[] kept,
    Map<String, Integer> leftOut,
    Map<String, Integer> blamed,
    List<String> rebuilt) {

  /** The kept segments, with every feature's values side by side. */
  public double[][] keptRows() {
    IntFunction<DoubleStream> row =
        s -> byFeature.values().stream().flatMapToDouble(rows -> Arrays.stream(rows[s]));
    return Arrays.stream(kept).mapToObj(row).map(DoubleStream::toArray).toArray(double[][]::new);
  }

  /** The kept segments' rows of a table with a row a segment. */
  public Stream<double[]> kept(double[][] table) {
    return Arrays.stream(kept).mapToObj(s -> table[s]);
  }

  /** Adds one segment's values of some features to the norms that are being fitted. */
  public void addTo(Norms.Fitter fitter, int segment, List<String> features) {
    features.forEach(feature -> fitter.add(feature, rows(feature)[segment]));
  }

  /** The same for every kept segment. */
  public void addTo(Norms.Fitter fitter, List<String> features) {
    Arrays.stream(kept).forEach(segment -> addTo(fitter, segment, features));
  }

  /** The same with at most this many of its kept segments, evenly spread. */
  public RecordingFeatures thinned(int most) {
    return new RecordingFeatures(
        entry, byFeature, segments, Indices.evenly(kept, most), leftOut, blamed, rebuilt);
  }

  /** The same features of a sample, at their places among all the recording's segments. */
  RecordingFeatures among(List<Segment> all) {
    int[] places = segments.stream().mapToInt(all::indexOf).toArray();
    Map<String, double[][]> spread = new LinkedHashMap<>();
    byFeature.forEach(
        (feature, rows) -> {
          double[][] placed = new double[all.size()][0];
          IntStream.range(0, rows.length).forEach(s -> placed[places[s]] = rows[s]);
          spread.put(feature, placed);
        });
    return new RecordingFeatures(
        entry, spread, all, Indices.pick(places, kept), leftOut, blamed, rebuilt);
  }

  /** The same, of another entry for the same recording. */
  public RecordingFeatures of(CohortEntry same) {
    return new RecordingFeatures(same, byFeature, segments, kept, leftOut, blamed, rebuilt);
  }

  /** The trial that a segment is cut from. */
  public Trials.Trial trial(int segment) {
    return entry.header().trials().get(segments.get(segment).trial());
  }

  /** What is known of each kept segment besides its signal. */
  public List<Traits> facts() {
    Traits own = entry.facts();
    return Arrays.stream(kept).mapToObj(segment -> own.at(trial(segment).event())).toList();
  }

  /** A segment's class. */
  public String label(int segment) {
    return entry.label(trial(segment));
  }

  public double[][] rows(String feature) {
    return requireNonNull(byFeature.get(feature));
  }
}
