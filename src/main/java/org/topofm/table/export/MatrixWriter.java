package org.topofm.table.export;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.topofm.core.BadInputException;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Csv;
import org.topofm.core.io.Npy;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;

/** Writes labelled rows in one file format. */
interface MatrixWriter extends Closeable {
  List<String> EXTENSIONS = List.of("npy", "csv", "tsv", "mat");

  void write(List<String> names, List<String> facts, double[] row) throws IOException;

  /** Completes and closes the files. */
  default void finish(long rows) throws IOException {
    close();
  }

  /**
   * The writer for an extension; any other than those listed is CSV. {@code drafts} opens the main
   * file, or one beside it by its suffix.
   */
  static MatrixWriter of(String extension, Function<String, AtomicFile> drafts, MatrixShape shape)
      throws IOException {
    AtomicFile main = drafts.apply("");
    if (extension.equals("mat")) {
      return new Matlab(main.draft(), shape, new ArrayList<>(), new ArrayList<>());
    }
    if (extension.equals("npy")) {
      try (CsvWriter table =
          Csv.writer(drafts.apply(".columns.csv").open(), ',')
              .writeRecord("column", "feature", "unit")) {
        for (String column : shape.columns()) {
          int dot = column.indexOf('.');
          table.writeRecord(
              cells(
                  List.of(
                      column,
                      column.substring(0, Math.max(0, dot)),
                      column.substring((shape.embedded() ? column.lastIndexOf('-') : dot) + 1))));
        }
      }
      Numpy numpy =
          new Numpy(
              main.draft(),
              main.open(),
              Csv.writer(drafts.apply(".rows.csv").open(), ',')
                  .writeRecord(cells(RowNames.joined(shape.names(), shape.facts()))),
              shape);
      numpy.out.write(numpy.header(0));
      return numpy;
    }
    CsvWriter table = Csv.writer(main.open(), extension.equals("tsv") ? '\t' : ',');
    // The TensorBoard projector wants bare vectors, and their labels in a second file.
    return extension.equals("tsv") && shape.embedded()
        ? new Table(
            table,
            Csv.writer(drafts.apply(".metadata.tsv").open(), '\t').writeRecord(shape.names()),
            shape)
        : new Table(
            table.writeRecord(cells(RowNames.joined(shape.names(), shape.columns()))),
            table,
            shape);
  }

  private static List<String> cells(List<String> texts) {
    return texts.stream().map(Csv::cell).toList();
  }

  /** Text, with the labels in the same table or in their own. */
  record Table(CsvWriter values, CsvWriter labels, MatrixShape shape) implements MatrixWriter {
    @Override
    public void write(List<String> names, List<String> facts, double[] row) {
      List<String> cells = new ArrayList<>(cells(names));
      if (!labels.equals(values)) {
        labels.writeRecord(cells);
        cells.clear();
      }
      for (double value : row) {
        cells.add(shape.text(value));
      }
      values.writeRecord(cells);
    }

    @Override
    public void close() throws IOException {
      try (values) {
        if (!labels.equals(values)) {
          labels.close();
        }
      }
    }
  }

  /** An NPY file, whose header gets its row count at the end. */
  record Numpy(Path file, OutputStream out, CsvWriter labels, MatrixShape shape)
      implements MatrixWriter {
    byte[] header(long rows) {
      return Npy.header(shape.type(), rows, shape.columns().size());
    }

    @Override
    public void write(List<String> names, List<String> facts, double[] row) throws IOException {
      labels.writeRecord(RowNames.joined(cells(names), facts.stream().map(Csv::fact).toList()));
      out.write(shape.bytes(row));
    }

    @Override
    public void finish(long rows) throws IOException {
      close();
      Files.write(file, header(rows), StandardOpenOption.WRITE);
    }

    @Override
    public void close() throws IOException {
      try (labels) {
        out.close();
      }
    }
  }

  /** A MAT v5 file. It is stored column by column, so the rows wait in memory, as their bytes. */
  record Matlab(Path file, MatrixShape shape, List<List<String>> labels, List<ByteBuffer> values)
      implements MatrixWriter {
    @Override
    public void write(List<String> names, List<String> facts, double[] row) {
      byte[] bytes = shape.bytes(row);
      if ((long) bytes.length * (values.size() + 1) > 2_000_000_000L) {
        throw new BadInputException(
            "--out",
            "the values are above the 2 GB that a MAT v5 variable holds",
            "write .npy, or use --per subject or --shard");
      }
      labels.add(names);
      values.add(ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN));
    }

    @Override
    public void finish(long rows) throws IOException {
      Matrix matrix =
          Mat5.newMatrix(
              values.size(),
              shape.columns().size(),
              shape.embedded() ? MatlabType.Single : MatlabType.Double);
      for (int r = 0; r < values.size(); r++) {
        for (int c = 0; c < shape.columns().size(); c++) {
          matrix.setDouble(r, c, shape.type().get(values.get(r), c * shape.type().bytes()));
        }
      }
      try (MatFile mat =
          Mat5.newMatFile()
              .addArray(shape.embedded() ? "embeddings" : "features", matrix)
              .addArray("columns", cell(shape.columns()))) {
        for (String name : shape.names()) {
          mat.addArray(
              name,
              cell(labels.stream().map(names -> names.get(shape.names().indexOf(name))).toList()));
        }
        Mat5.writeToFile(mat, file.toFile());
      }
    }

    @Override
    public void close() {}

    private static Cell cell(List<String> texts) {
      Cell cell = Mat5.newCell(texts.size(), 1);
      for (int i = 0; i < texts.size(); i++) {
        cell.set(i, Mat5.newString(texts.get(i)));
      }
      return cell;
    }
  }
}
