package org.topofm.input.recording.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.TextFiles;

/** Reads a delimited text file row by row, with trimmed cells, line numbers and no empty rows. */
public final class TextRows {
  /** Stands for any run of spaces and tabs. */
  static final char SPACES = ' ';

  private static final int HEAD_CHARACTERS = 1 << 22;

  private static final Pattern COMMENT = Pattern.compile("^\\s*(#+(?!N/A|[A-Z/0]+[!?])|%+|//)");
  private static final Pattern TOKEN = Pattern.compile("\"([^\"]*)\"|[^\\s\"]+");

  /** One row. A comment's first cell has lost its mark. */
  public record Line(long number, List<String> cells, boolean comment) {
    /** The number of cells up to the last that is not empty. */
    public int filled() {
      int count = cells.size();
      while (count > 0 && cells.get(count - 1).isEmpty()) {
        count--;
      }
      return count;
    }

    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** Refuses a row with too few cells, or with something beyond the last column. */
    void requireWidth(Path file, int width) {
      if (cells.size() < width || filled() > width) {
        throw new BadInputException(
            file + ", line " + number,
            "the row has "
                + (cells.size() < width ? cells.size() : filled())
                + " cells, where the table has "
                + width,
            "repair or remove that line; a cell that holds the separator needs quotes");
      }
    }
  }

  private TextRows() {}

  /** Passes the rows to {@code visitor} until it returns false. */
  static void scan(Path file, char separator, Predicate<Line> visitor) {
    scan(file, separator, text -> false, visitor);
  }

  /** The same, but a line that {@code quick} takes as it stands is not split into cells. */
  static void scan(Path file, char separator, Predicate<String> quick, Predicate<Line> visitor) {
    try (BufferedReader reader = TextFiles.open(file)) {
      long number = 0;
      for (String text = reader.readLine(); text != null; text = reader.readLine()) {
        long first = ++number;
        String bare = Cells.unquoted(text, separator);
        if (quick.test(bare)) {
          continue;
        }
        boolean comment = COMMENT.matcher(text).lookingAt();
        text = comment ? text : bare;
        // A quoted cell may run over a few lines.
        for (int extra = 0; !comment && extra < 20 && open(text, separator); extra++, number++) {
          String next = reader.readLine();
          if (next == null) {
            break;
          }
          text += "\n" + next;
        }
        Line line =
            new Line(
                first,
                cells(
                    file,
                    first,
                    comment ? COMMENT.matcher(text).replaceFirst("") : text,
                    separator),
                comment);
        if (line.filled() > 0 && !visitor.test(line)) {
          return;
        }
      }
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /** The first rows, up to a count and about four million characters. */
  public static List<Line> head(Path file, char separator, int count) {
    List<Line> lines = new ArrayList<>();
    AtomicLong size = new AtomicLong();
    scan(
        file,
        separator,
        line ->
            lines.add(line)
                && lines.size() < count
                && (size.addAndGet(line.cells().stream().mapToInt(String::length).sum())
                        < HEAD_CHARACTERS
                    || lines.size() < 4));
    return lines;
  }

  /** The text of the first lines that are not blank, within the same limits. */
  static String headText(Path file, int count) {
    StringBuilder head = new StringBuilder();
    try (BufferedReader reader = TextFiles.open(file)) {
      reader
          .lines()
          .filter(line -> !line.isBlank())
          .limit(count)
          .takeWhile(line -> head.length() < HEAD_CHARACTERS)
          .forEach(head::append);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
    return head.toString();
  }

  /** A column's name without case, spaces or punctuation. */
  public static String key(String name) {
    return Text.lower(name).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  private static boolean open(String text, char separator) {
    int quote = text.lastIndexOf('"');
    return quote >= 0
        && text.chars().filter(c -> c == '"').count() % 2 == 1
        && (quote == 0 || text.charAt(quote - 1) == separator);
  }

  private static List<String> cells(Path file, long number, String text, char separator) {
    if (text.indexOf('"') < 0) {
      return Cells.of(text, separator);
    }
    if (separator == SPACES) {
      return TOKEN
          .matcher(text)
          .results()
          .map(token -> Text.trim(token.group(1) != null ? token.group(1) : token.group()))
          .toList();
    }
    List<String> cells = new ArrayList<>();
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .ofCsvRecord(
                text.replaceAll(
                    "(^|" + Pattern.quote(String.valueOf(separator)) + ") +\"", "$1\""))) {
      reader.forEach(row -> row.getFields().forEach(cell -> cells.add(Text.trim(cell))));
      return cells;
    } catch (IOException | CsvParseException e) {
      throw new BadInputException(
          file + ", line " + number, "the row's quotes cannot be read", "repair that line");
    }
  }
}
