package org.topofm.api;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.datavec.api.records.reader.RecordReader;
import org.datavec.api.writable.IntWritable;
import org.datavec.api.writable.NDArrayWritable;
import org.datavec.api.writable.Writable;
import org.topofm.core.math.Seeds;
import org.topofm.network.engine.Nd4jOps;
import org.topofm.table.export.Exporter;
import org.topofm.table.export.Findings;
import org.topofm.table.extract.Planes;
import org.topofm.table.extract.RecordingFeatures;

/**
 * A cohort's maps for a network of your own, through DataVec. Any norms were fitted to the subjects
 * that it was made for.
 *
 * <pre>{@code
 * MapSource maps = topofm.mapSource(data, fold.train(), "activity");
 * DataSetIterator train = new RecordReaderDataSetIterator(maps.shuffled(fold.train(), 0), 32, 1, maps.classes().size());
 * }</pre>
 */
public final class MapSource {
  private final Exporter export;
  private final Planes planes;

  MapSource(Exporter export) {
    this.export = export;
    planes = new Planes(export.extractor());
  }

  /** The class names, in the order of their numbers. */
  public List<String> classes() {
    return export.data().cohort().classes();
  }

  /** How many planes a record has: one for each grey map, and else red, green and blue. */
  public int planes() {
    return planes.shape()[0];
  }

  /** A plane's side in pixels. */
  public int size() {
    return planes.shape()[1];
  }

  /**
   * A record for each kept segment of these subjects, in the cohort's order: its maps as 1 x planes
   * x size x size values from 0 to 1, and the number of its class. Maps are drawn as they are read.
   */
  public RecordReader reader(Collection<String> subjects) {
    return new MapReader(segments(subjects), classes(), order -> {});
  }

  /** The same in a random order, which changes at each reset. */
  public RecordReader shuffled(Collection<String> subjects, long seed) {
    Random random = Seeds.random(seed);
    return new MapReader(
        segments(subjects), classes(), order -> Collections.shuffle(order, random));
  }

  private List<Supplier<List<Writable>>> segments(Collection<String> subjects) {
    Findings findings = new Findings(export);
    List<String> classes = classes();
    List<Supplier<List<Writable>>> all = new ArrayList<>();
    for (RecordingFeatures extracted :
        export
            .extractor()
            .map(export.of(subjects).entries(), entry -> findings.extract(entry, steps -> {}))) {
      IntFunction<float[]> draw = planes.of(extracted);
      for (int segment : extracted.kept()) {
        all.add(
            () ->
                List.of(
                    new NDArrayWritable(
                        Nd4jOps.array(draw.apply(segment), 1, planes(), size(), size())),
                    new IntWritable(classes.indexOf(extracted.label(segment)))));
      }
    }
    findings.tell(all.size());
    return all;
  }
}
