package org.topofm.input.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.math.Seeds;
import org.topofm.support.Edf;
import org.topofm.support.Fif;
import org.topofm.support.Numpy;
import org.topofm.support.Writers;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

/**
 * Random trials, and their files in every format. Each is an epoch of two seconds at 100 Hz with
 * its event half a second in, and in a continuous file a pause may follow it.
 *
 * @param codes each trial's class, 1 or 2
 * @param starts each epoch's second on the clock
 */
public record TrialFiles(double[][][] values, int[] codes, int[] starts) {
  public static final List<String> NAMES = List.of("C3", "Cz", "C4");
  static final int LENGTH = 200;
  static final int ZERO = 50;

  public static TrialFiles of(long seed) {
    Random random = Seeds.random(seed);
    int count = 4 + random.nextInt(5);
    double[][][] values = new double[count][NAMES.size()][];
    int[] starts = new int[count];
    for (int t = 0; t < count; t++) {
      Arrays.setAll(values[t], c -> random.ints(LENGTH, -400, 400).asDoubleStream().toArray());
      starts[t] =
          t == 0 ? 0 : starts[t - 1] + 2 + (random.nextBoolean() ? 0 : 1 + random.nextInt(9));
    }
    return new TrialFiles(
        values,
        IntStream.range(0, count).map(t -> t < 2 ? t + 1 : 1 + random.nextInt(2)).toArray(),
        starts);
  }

  /** The files, each in a folder of its own. */
  public List<Path> everyFormat(Path folder) throws IOException {
    Path listed = paused().write(folder.resolve("table/a.edf"));
    Writers.text(
        folder.resolve("table/a_events.tsv"),
        "onset\tduration\ttrial_type\n" + each(t -> onset(t) + "\t0\t" + codes[t] + "\n"));
    Edf annotated = paused();
    IntStream.range(0, count())
        .forEach(t -> annotated.marking(String.valueOf(codes[t]), onset(t), 0));
    Writers.bytes(
        folder.resolve("npy/s1_labels.npy"),
        Numpy.vector(Arrays.stream(codes).asDoubleStream().toArray()));
    Fif.events(IntStream.range(0, count()).map(t -> 300 + LENGTH * t + ZERO).toArray(), codes)
        .write(folder.resolve("eve/a-eve.fif"));
    return List.of(
        listed,
        annotated.write(folder.resolve("edf/a.edf")),
        paused()
            .bdf()
            .signal("Trigger", "", 8_388_607, 100, this::trigger)
            .write(folder.resolve("bdf/a.bdf")),
        csv(folder.resolve("csv/a.csv")),
        gdf(folder.resolve("gdf1/a.gdf"), true),
        gdf(folder.resolve("gdf2/a.gdf"), false),
        Fif.of(NAMES).raw(joined(), 3).write(folder.resolve("eve/a_raw.fif")),
        epochs().write(folder.resolve("fif/a-epo.fif")),
        eeglab(
            folder.resolve("set/a.set"),
            t -> List.of(event(codes[t], LENGTH * t + ZERO + 1, t + 1, t + 1))),
        eeglab(
            folder.resolve("exported/a.set"),
            t -> List.of(event(codes[t], 100 * starts[t] + 201, t, 0))),
        fieldTrip(folder.resolve("trip/a.mat")),
        competition(folder.resolve("cnt/a.mat")),
        npz(folder.resolve("npz/a.npz"), Map.of()),
        Writers.bytes(
            folder.resolve("npy/s1.npy"),
            Numpy.array(
                new int[] {count(), LENGTH - ZERO, NAMES.size()},
                true,
                at -> values[at[0]][at[2]][ZERO + at[1]])),
        mat(folder.resolve("mat/a.mat")));
  }

  public int count() {
    return codes.length;
  }

  double onset(int trial) {
    return starts[trial] + ZERO / 100.0;
  }

  /** The epochs one after another. */
  double[][] joined() {
    return IntStream.range(0, NAMES.size())
        .mapToObj(
            c -> Stream.of(values).flatMapToDouble(trial -> Arrays.stream(trial[c])).toArray())
        .toArray(double[][]::new);
  }

  Edf paused() {
    return Edf.of(NAMES, joined(), 100).discontinuous(record -> starts[record / 2] + record % 2);
  }

  public Fif epochs() {
    return Fif.of(NAMES)
        .epochs(values, ZERO)
        .listing(Arrays.stream(starts).map(start -> 100 * start + ZERO).toArray(), codes, "");
  }

  /**
   * An NPZ of trials x channels x samples, with {@code more} arrays or others of the same names.
   */
  public Path npz(Path file, Map<String, byte[]> more) {
    Map<String, byte[]> arrays =
        new HashMap<>(
            Map.of(
                "X",
                Numpy.array(
                    new int[] {count(), NAMES.size(), LENGTH},
                    false,
                    at -> values[at[0]][at[1]][at[2]]),
                "y",
                Numpy.vector(Arrays.stream(codes).asDoubleStream().toArray()),
                "sfreq",
                Numpy.scalar(100),
                "tmin",
                Numpy.scalar(-0.5),
                "ch_names",
                Numpy.strings(NAMES)));
    arrays.putAll(more);
    return Numpy.npz(file, arrays);
  }

  static Map<String, Array> event(Object type, double latency, int epoch, int original) {
    return Map.of(
        "type",
        Mat5.newString(type.toString()),
        "latency",
        Mat5.newScalar(latency),
        "duration",
        Mat5.newScalar(type.toString().startsWith("BAD") ? 20 : 0),
        "epoch",
        Mat5.newScalar(epoch),
        "urevent",
        original == 0 ? Mat5.newMatrix(0, 0) : Mat5.newScalar(original));
  }

  /** An epoched dataset, with some events for each epoch. */
  Path eeglab(Path file, IntFunction<List<Map<String, Array>>> ofEpoch) throws IOException {
    List<Map<String, Array>> all =
        IntStream.range(0, count()).mapToObj(ofEpoch).flatMap(List::stream).toList();
    Struct events = Mat5.newStruct(1, all.size());
    IntStream.range(0, all.size())
        .forEach(e -> all.get(e).forEach((field, value) -> events.set(field, e, value)));
    Struct places = Mat5.newStruct(1, NAMES.size());
    IntStream.range(0, NAMES.size())
        .forEach(c -> places.set("labels", c, Mat5.newString(NAMES.get(c))));
    Struct set =
        Mat5.newStruct()
            .set("chanlocs", places)
            .set("event", events)
            .set("data", Writers.matrix(joined()));
    Map.of("nbchan", NAMES.size(), "pnts", LENGTH, "trials", count(), "srate", 100, "xmin", -0.5)
        .forEach((name, value) -> set.set(name, Mat5.newScalar(value.doubleValue())));
    return Writers.mat(file, Map.of("EEG", set));
  }

  private double trigger(int sample) {
    return sample % LENGTH >= ZERO && sample % LENGTH < ZERO + 5 ? codes[sample / LENGTH] : 0;
  }

  private Path csv(Path file) {
    double[][] all = joined();
    return Writers.text(
        file,
        "time (s),C3,Cz,C4,marker\n"
            + IntStream.range(0, all[0].length)
                .mapToObj(
                    t ->
                        Text.format(
                            "%.2f,%s,%s,%s,%s\n",
                            starts[t / LENGTH] + t % LENGTH / 100.0,
                            all[0][t],
                            all[1][t],
                            all[2][t],
                            trigger(t)))
                .collect(Collectors.joining()));
  }

  private Path fieldTrip(Path file) throws IOException {
    Cell trials = Mat5.newCell(1, count());
    Cell times = Mat5.newCell(1, count());
    for (int t = 0; t < count(); t++) {
      trials.set(t, Writers.matrix(values[t]));
      times.set(
          t, row(IntStream.range(-ZERO, LENGTH - ZERO).mapToDouble(sample -> sample / 100.0)));
    }
    return Writers.mat(
        file,
        Map.of(
            "data",
            Mat5.newStruct()
                .set("label", names())
                .set("trial", trials)
                .set("time", times)
                .set(
                    "trialinfo",
                    Writers.matrix(
                        IntStream.range(0, count())
                            .mapToObj(t -> new double[] {codes[t], t})
                            .toArray(double[][]::new)))));
  }

  private Path competition(Path file) throws IOException {
    return Writers.mat(
        file,
        Map.of(
            "cnt",
            Writers.matrix(Writers.transposed(joined())),
            "nfo",
            Mat5.newStruct().set("fs", Mat5.newScalar(100)).set("clab", names()),
            "mrk",
            Mat5.newStruct()
                .set(
                    "pos", row(IntStream.range(0, count()).mapToDouble(t -> LENGTH * t + ZERO + 1)))
                .set("y", row(Arrays.stream(codes).asDoubleStream()))));
  }

  /** Samples x channels x trials, beside trials of no known class. */
  private Path mat(Path file) throws IOException {
    int[] shape = {LENGTH - ZERO, NAMES.size(), count()};
    Matrix cube = Mat5.newMatrix(shape);
    for (int at = 0; at < cube.getNumElements(); at++) {
      int[] index = Numpy.indices(shape, true, at);
      cube.setDouble(at, values[index[2]][index[1]][ZERO + index[0]]);
    }
    return Writers.mat(
        file,
        Map.of(
            "x_train",
            cube,
            "x_test",
            Mat5.newMatrix(shape),
            "y_train",
            row(Arrays.stream(codes).asDoubleStream()),
            "fs",
            Mat5.newScalar(100)));
  }

  /** Version 1.25 with whole numbers, or 2.20 with floats, in records of one epoch. */
  private Path gdf(Path file, boolean old) {
    int n = NAMES.size();
    ByteBuffer bytes =
        ByteBuffer.allocate(256 * (n + 1) + count() * (n * LENGTH * 4 + 6) + 8)
            .order(LITTLE_ENDIAN);
    bytes
        .put((old ? "GDF 1.25" : "GDF 2.20").getBytes(UTF_8))
        .putLong(184, old ? 256 * (n + 1) : n + 1)
        .putLong(236, count())
        .putInt(244, 2)
        .putInt(248, 1)
        .putInt(252, n);
    for (int c = 0; c < n; c++) {
      bytes
          .put(256 + 16 * c, NAMES.get(c).getBytes(UTF_8))
          .putDouble(256 + 104 * n + 8 * c, -1)
          .putDouble(256 + 112 * n + 8 * c, 1)
          .putInt(256 + 216 * n + 4 * c, LENGTH)
          .putInt(256 + 220 * n + 4 * c, old ? 5 : 16);
      if (old) {
        bytes
            .put(256 + 96 * n + 8 * c, "mV".getBytes(UTF_8))
            .putLong(256 + 120 * n + 8 * c, -1000)
            .putLong(256 + 128 * n + 8 * c, 1000);
      } else {
        bytes
            .putChar(256 + 102 * n + 2 * c, (char) 4274)
            .putDouble(256 + 120 * n + 8 * c, -1000)
            .putDouble(256 + 128 * n + 8 * c, 1000);
      }
    }
    bytes.position(256 * (n + 1));
    Stream.of(values)
        .flatMap(Stream::of)
        .flatMapToDouble(Arrays::stream)
        .forEach(value -> bytes.putInt(old ? (int) value : Float.floatToIntBits((float) value)));
    bytes.putInt(1 | (old ? 100 : count()) << 8).putInt(old ? count() : Float.floatToIntBits(100));
    IntStream.range(0, count()).forEach(t -> bytes.putInt(LENGTH * t + ZERO + 1));
    Arrays.stream(codes).forEach(code -> bytes.putChar((char) code));
    return Writers.bytes(file, bytes.array());
  }

  private String each(IntFunction<String> line) {
    return IntStream.range(0, count()).mapToObj(line).collect(Collectors.joining());
  }

  private static Matrix row(DoubleStream values) {
    return Writers.matrix(new double[][] {values.toArray()});
  }

  private static Cell names() {
    Cell names = Mat5.newCell(NAMES.size(), 1);
    IntStream.range(0, NAMES.size()).forEach(c -> names.set(c, Mat5.newString(NAMES.get(c))));
    return names;
  }
}
