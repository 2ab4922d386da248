package org.topofm.support;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.NumberType;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

/** Writes small recordings in the other formats. Values are one array a channel. */
public final class Writers {
  private Writers() {}

  public static Path text(Path file, String text) {
    return bytes(file, text.getBytes(UTF_8));
  }

  public static Path bytes(Path file, byte[] bytes) {
    AtomicFile.write(file, out -> out.write(bytes));
    return file;
  }

  /** Lines of numbers: a line a sample or, {@code inRows}, a line a channel. */
  public static String lines(double[][] values, String separator, boolean inRows) {
    return Arrays.stream(inRows ? values : transposed(values))
        .map(
            row ->
                Arrays.stream(row)
                    .mapToObj(Double::toString)
                    .collect(Collectors.joining(separator, "", "\n")))
        .collect(Collectors.joining());
  }

  public static double[][] transposed(double[][] values) {
    return IntStream.range(0, values[0].length)
        .mapToObj(t -> Arrays.stream(values).mapToDouble(channel -> channel[t]).toArray())
        .toArray(double[][]::new);
  }

  public static Matrix matrix(double[][] rows) {
    Matrix matrix = Mat5.newMatrix(rows.length, rows[0].length);
    for (int r = 0; r < rows.length; r++) {
      for (int c = 0; c < rows[0].length; c++) {
        matrix.setDouble(r, c, rows[r][c]);
      }
    }
    return matrix;
  }

  public static Path mat(Path file, Map<String, ? extends Array> variables) throws IOException {
    MatFile mat = Mat5.newMatFile();
    new TreeMap<>(variables).forEach(mat::addArray);
    Files.createDirectories(file.getParent());
    Mat5.writeToFile(mat, file.toFile());
    return file;
  }

  /** An EEGLAB dataset: in one struct or {@code flat}, with its data inside or {@code external}. */
  public static Path eeglab(
      Path file,
      List<String> labels,
      double[][] values,
      int rate,
      int trials,
      boolean flat,
      boolean external)
      throws IOException {
    Struct places = Mat5.newStruct(1, labels.size());
    for (int c = 0; c < labels.size(); c++) {
      places.set("labels", c, Mat5.newString(labels.get(c)));
    }
    if (external) {
      bytes(
          file.resolveSibling(Text.stem(file) + ".fdt"),
          numbers(transposed(values), NumberType.F4, 1, LITTLE_ENDIAN));
    }
    Map<String, Array> fields =
        Map.of(
            "nbchan",
            Mat5.newScalar(values.length),
            "pnts",
            Mat5.newScalar(values[0].length / trials),
            "trials",
            Mat5.newScalar(trials),
            "srate",
            Mat5.newScalar(rate),
            "chanlocs",
            places,
            "data",
            external ? Mat5.newString("earlier-name.fdt") : matrix(values));
    Struct struct = Mat5.newStruct();
    fields.forEach(struct::set);
    return mat(file, flat ? fields : Map.of("EEG", struct));
  }

  /** A float64 array of these rows. */
  public static Path npy(Path file, double[][] rows, boolean fortran, ByteOrder order) {
    String header =
        Text.format(
            "%-117s\n",
            "{'descr': '"
                + (order == LITTLE_ENDIAN ? "<" : ">")
                + "f8', 'fortran_order': "
                + (fortran ? "True" : "False")
                + ", 'shape': ("
                + rows.length
                + ", "
                + rows[0].length
                + "), }");
    AtomicFile.write(
        file,
        out -> {
          out.write(("\u0093NUMPY\1\0\166\0" + header).getBytes(ISO_8859_1));
          out.write(numbers(fortran ? transposed(rows) : rows, NumberType.F8, 1, order));
        });
    return file;
  }

  /**
   * A BrainVision pair at a resolution of 0.01 microvolts, whose header still names the files as
   * they were recorded.
   */
  public static Path brainVision(
      Path file,
      List<String> labels,
      double[][] values,
      int rate,
      String format,
      boolean multiplexed,
      Charset charset) {
    double[][] rows = multiplexed ? transposed(values) : values;
    boolean ascii = format.equals("ASCII");
    bytes(
        file.resolveSibling(Text.stem(file) + ".eeg"),
        ascii
            ? lines(rows, " ", true).replace('.', ',').getBytes(UTF_8)
            : numbers(
                rows,
                Map.of(
                        "INT_16",
                        NumberType.I2,
                        "INT_32",
                        NumberType.I4,
                        "IEEE_FLOAT_32",
                        NumberType.F4)
                    .get(format),
                100,
                LITTLE_ENDIAN));
    return bytes(
        file,
        ("Brain Vision Data Exchange Header File Version 1.0\r\n"
                + "[Common Infos]\r\n"
                + "DataFile=recorded.eeg\r\n"
                + "MarkerFile=recorded.vmrk\r\n"
                + "DataFormat="
                + (ascii ? "ASCII" : "BINARY")
                + "\r\nDataOrientation="
                + (multiplexed ? "MULTIPLEXED" : "VECTORIZED")
                + "\r\nNumberOfChannels="
                + labels.size()
                + "\r\nSamplingInterval="
                + 1e6 / rate
                + (ascii
                    ? "\r\n[ASCII Infos]\r\nDecimalSymbol=,"
                    : "\r\n[Binary Infos]\r\nBinaryFormat=" + format)
                + "\r\n[Channel Infos]\r\n"
                + IntStream.range(0, labels.size())
                    .mapToObj(
                        c ->
                            "Ch"
                                + (c + 1)
                                + "="
                                + labels.get(c)
                                + ",,"
                                + (ascii ? "1" : "0.01")
                                + ",\u00b5V\r\n")
                    .collect(Collectors.joining()))
            .getBytes(charset));
  }

  /** A synthetic cohort as EDF files in class folders. */
  public static Path cohort(Path folder, SyntheticCohort cohort) {
    for (CohortEntry entry : cohort.cohort().entries()) {
      RecordingId id = entry.id();
      double[][] values =
          entry
              .open()
              .samples()
              .read(IntStream.range(0, 19).toArray(), 0, entry.header().samples());
      Edf.of(Electrodes.CLINICAL_19, values, 128)
          .write(folder.resolve(id.label() + "_" + id.batch()).resolve(id.name() + ".edf"));
    }
    return folder;
  }

  private static byte[] numbers(double[][] rows, NumberType type, double factor, ByteOrder order) {
    ByteBuffer bytes =
        ByteBuffer.allocate(rows.length * rows[0].length * type.bytes()).order(order);
    Arrays.stream(rows)
        .flatMapToDouble(Arrays::stream)
        .map(value -> value * factor)
        .forEach(
            value -> {
              switch (type) {
                case I2 -> bytes.putShort((short) Math.round(value));
                case I4 -> bytes.putInt((int) Math.round(value));
                case F4 -> bytes.putFloat((float) value);
                default -> bytes.putDouble(value);
              }
            });
    return bytes.array();
  }
}
