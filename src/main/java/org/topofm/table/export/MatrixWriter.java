package org.topofm.table.export;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Csv;
import org.topofm.core.io.Npy;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;

/** Writes labelled float rows in one file format. */
interface MatrixWriter extends Closeable {
  List<String> EXTENSIONS = List.of("npy", "csv", "tsv", "mat");

  void write(List<String> names, float[] row) throws IOException;

  /** Completes and closes the files. */
  default void finish(long rows) throws IOException {
    close();
  }

  /**
   * The writer for an extension. {@code drafts} opens the main file, or one beside it by its
   * suffix.
   */
  static MatrixWriter of(
      String extension,
      Function<String, AtomicFile> drafts,
      List<String> rowNames,
      List<String> columns)
      throws IOException {
    AtomicFile main = drafts.apply("");
    switch (extension) {
      case "csv" -> {
        CsvWriter table =
            Csv.writer(main.open(), ',')
                .writeRecord(Stream.concat(rowNames.stream(), columns.stream()).toList());
        return new Table(table, table);
      }
      // The TensorBoard projector wants bare vectors, and their labels in a second file.
      case "tsv" -> {
        return new Table(
            Csv.writer(main.open(), '\t'),
            Csv.writer(drafts.apply(".metadata.tsv").open(), '\t').writeRecord(rowNames));
      }
      case "npy" -> {
        try (CsvWriter table =
            Csv.writer(drafts.apply(".columns.csv").open(), ',')
                .writeRecord("column", "feature", "unit")) {
          for (String column : columns) {
            table.writeRecord(
                column,
                column.substring(0, Math.max(0, column.indexOf('.'))),
                column.substring(column.lastIndexOf('-') + 1));
          }
        }
        OutputStream out = main.open();
        out.write(Npy.header(0, columns.size()));
        return new Numpy(
            main.draft(),
            out,
            Csv.writer(drafts.apply(".rows.csv").open(), ',').writeRecord(rowNames),
            columns.size());
      }
      default -> {
        return new Matlab(main.draft(), rowNames, columns, new ArrayList<>(), new ArrayList<>());
      }
    }
  }

  /** Text, with the labels in the same table or in their own. */
  record Table(CsvWriter values, CsvWriter labels) implements MatrixWriter {
    @Override
    public void write(List<String> names, float[] row) {
      List<String> cells = new ArrayList<>(names.stream().map(Csv::cell).toList());
      if (!labels.equals(values)) {
        labels.writeRecord(cells);
        cells.clear();
      }
      for (float value : row) {
        cells.add(Float.toString(value));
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
  record Numpy(Path file, OutputStream out, CsvWriter labels, int width) implements MatrixWriter {
    @Override
    public void write(List<String> names, float[] row) throws IOException {
      labels.writeRecord(names.stream().map(Csv::cell).toList());
      out.write(Npy.bytes(row));
    }

    @Override
    public void finish(long rows) throws IOException {
      close();
      Files.write(file, Npy.header(rows, width), StandardOpenOption.WRITE);
    }

    @Override
    public void close() throws IOException {
      try (labels) {
        out.close();
      }
    }
  }

  /** A MAT v5 file. It is stored column by column, so the rows wait in memory. */
  record Matlab(
      Path file,
      List<String> rowNames,
      List<String> columns,
      List<List<String>> labels,
      List<float[]> values)
      implements MatrixWriter {
    @Override
    public void write(List<String> names, float[] row) {
      if (4L * row.length * (values.size() + 1) > 2_000_000_000L) {
        throw new BadInputException(
            "--out",
            "the embeddings are above the 2 GB that a MAT v5 variable holds",
            "write .npy, or use --per subject or --shard");
      }
      labels.add(names);
      values.add(row);
    }

    @Override
    public void finish(long rows) throws IOException {
      Matrix matrix = Mat5.newMatrix(values.size(), columns.size(), MatlabType.Single);
      for (int r = 0; r < values.size(); r++) {
        for (int c = 0; c < columns.size(); c++) {
          matrix.setFloat(r, c, values.get(r)[c]);
        }
      }
      try (MatFile mat =
          Mat5.newMatFile().addArray("embeddings", matrix).addArray("columns", cell(columns))) {
        for (String name : rowNames) {
          mat.addArray(
              name, cell(labels.stream().map(names -> names.get(rowNames.indexOf(name))).toList()));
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
