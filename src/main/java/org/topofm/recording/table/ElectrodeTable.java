package org.topofm.recording.table;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.montage.Electrodes;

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
            .map(
                table -> {
                  int electrode = table.column(List.of("electrode"));
                  return table.rows().stream()
                      .map(
                          row ->
                              new TextRows.Line(
                                  row.number(),
                                  List.of(row.cell(electrode == 0 ? 1 : 0), row.cell(electrode)),
                                  false))
                      .toList();
                })
            .orElseGet(
                () ->
                    Stream.of('\t', ';', ',', TextRows.SPACES)
                        .map(
                            separator ->
                                TextRows.head(file, separator, 10_000).stream()
                                    .filter(row -> !row.comment())
                                    .toList())
                        .max(
                            Comparator.comparingLong(
                                lines -> lines.stream().filter(row -> row.filled() == 2).count()))
                        .orElseThrow());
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
}
