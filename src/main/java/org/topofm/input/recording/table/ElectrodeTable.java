package org.topofm.input.recording.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.input.montage.Electrodes;

/** The user's table from channel labels to electrodes: two columns, with or without a header. */
public final class ElectrodeTable {
  private ElectrodeTable() {}

  /**
   * The electrodes by lower-case label. A name that is not of the 10-10 system stands as it is, for
   * a layout of one's own.
   */
  public static Map<String, String> read(Path file) {
    List<TextRows.Line> rows =
        HeadedTable.find(file, List.of("electrode"))
            .map(ElectrodeTable::pairs)
            .orElseGet(() -> bare(file));
    Map<String, String> names = new TreeMap<>();
    for (TextRows.Line row : rows) {
      if (row.filled() != 2 || row.cell(0).isEmpty()) {
        throw new BadInputException(
            file + ", line " + row.number(),
            "the row is not a label and an electrode",
            "write two cells a row, such as: E22,Fp1");
      }
      names.put(Text.lower(row.cell(0)), Electrodes.canonical(row.cell(1)));
    }
    return names;
  }

  private static List<TextRows.Line> pairs(HeadedTable table) {
    int electrode = table.column(List.of("electrode"));
    List<TextRows.Line> pairs = new ArrayList<>();
    for (TextRows.Line row : table.rows()) {
      List<String> cells = List.of(row.cell(electrode == 0 ? 1 : 0), row.cell(electrode));
      pairs.add(new TextRows.Line(row.number(), cells, false));
    }
    return pairs;
  }

  /** The rows under the separator that splits most of them in two. */
  private static List<TextRows.Line> bare(Path file) {
    if (Spreadsheet.is(file)) {
      return Spreadsheet.sheets(file, "").values().iterator().next();
    }
    return Stream.of('\t', ';', ',', TextRows.SPACES)
        .map(separator -> TextRows.head(file, separator, 10_000))
        .map(lines -> lines.stream().filter(row -> !row.comment()).toList())
        .max(
            Comparator.comparingLong(
                lines -> lines.stream().filter(row -> row.filled() == 2).count()))
        .orElseThrow();
  }
}
