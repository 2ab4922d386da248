package org.topofm.recording.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;

/** The first sheet of an .xlsx file, as rows of text. */
public final class Spreadsheet {
  private Spreadsheet() {}

  public static boolean is(Path file) {
    return Text.extension(file).equals("xlsx");
  }

  /** Passes the rows that hold anything to {@code visitor} until it returns false. */
  static void scan(Path file, Predicate<TextRows.Line> visitor) {
    List<TextRows.Line> lines = read(file);
    int width = lines.stream().mapToInt(TextRows.Line::filled).max().orElse(0);
    for (TextRows.Line line : lines) {
      if (!visitor.test(
          new TextRows.Line(
              line.number(), IntStream.range(0, width).mapToObj(line::cell).toList(), false))) {
        return;
      }
    }
  }

  private static List<TextRows.Line> read(Path file) {
    Unpacked.requireModest(file);
    try (ReadableWorkbook book = new ReadableWorkbook(file.toFile());
        Stream<Row> rows = book.getFirstSheet().openStream()) {
      return rows.map(
              row ->
                  new TextRows.Line(
                      row.getRowNum(), row.stream().map(Spreadsheet::text).toList(), false))
          .filter(line -> line.filled() > 0)
          .toList();
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          file,
          "it cannot be read as an Excel workbook",
          "save it again as .xlsx or CSV, without a password");
    }
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getType() == CellType.ERROR) {
      return "";
    }
    return cell.getValue() instanceof BigDecimal number && Math.abs(number.scale()) < 40
        ? number.round(new MathContext(15)).stripTrailingZeros().toPlainString()
        : Text.trim(cell.getText());
  }
}
