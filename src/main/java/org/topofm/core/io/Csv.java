package org.topofm.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.topofm.core.Text;

/**
 * The CSV files that topofm writes. Text that a spreadsheet would run as a formula gets a leading
 * apostrophe.
 */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\\t\\r].*", Pattern.DOTALL);

  private Csv() {}

  public static CsvWriter writer(OutputStream out, char separator) {
    return CsvWriter.builder()
        .fieldSeparator(separator)
        .lineDelimiter(LineDelimiter.LF)
        .build(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
  }

  /** Writes a file atomically. {@code header} is the comma-separated column names. */
  public static void write(Path file, String header, Stream<? extends List<?>> rows) {
    write(file, Text.split(header, ","), rows);
  }

  public static void write(Path file, List<?> header, Stream<? extends List<?>> rows) {
    AtomicFile.write(
        file,
        out -> {
          try (CsvWriter writer = writer(out, ',')) {
            writer.writeRecord(header.stream().map(Csv::cell).toList());
            rows.forEachOrdered(row -> writer.writeRecord(row.stream().map(Csv::cell).toList()));
          }
        });
  }

  /** One row from several runs of cells. */
  public static List<?> row(List<?>... parts) {
    return Arrays.stream(parts).flatMap(List::stream).toList();
  }

  /** A number as it is (empty if undefined), or text made inert. */
  public static String cell(Object value) {
    if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue()) ? "" : number.toString();
    }
    String text = value.toString();
    return FORMULA.matcher(text).matches() ? "'" + text : text;
  }

  /** A cell that came from a user's table. A negative number stays a number. */
  public static String fact(String text) {
    return NumberUtils.isParsable(text) ? text : cell(text);
  }

  /** The text that {@link #cell} was given. */
  public static String text(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
  }
}
