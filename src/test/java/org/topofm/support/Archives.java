package org.topofm.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;

/** Writes .zip, .gz and .xlsx files for tests. */
public final class Archives {
  private static final String SCHEMAS = "http://schemas.openxmlformats.org/";
  private static final String MAIN = " xmlns='" + SCHEMAS + "spreadsheetml/2006/main'";

  private Archives() {}

  public static Path zip(Path file, Map<String, byte[]> entries) {
    AtomicFile.write(
        file,
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
              zip.putNextEntry(new ZipEntry(entry.getKey()));
              zip.write(entry.getValue());
            }
          }
        });
    return file;
  }

  public static Path gzip(Path file, byte[] content) {
    AtomicFile.write(
        file,
        out -> {
          try (OutputStream packed = new GZIPOutputStream(out)) {
            packed.write(content);
          }
        });
    return file;
  }

  /**
   * One sheet, from rows of cells between commas. Digits become numbers, and #N/A a failed formula.
   *
   * @param merged ranges such as B2:B4
   */
  public record Sheet(String name, boolean hidden, List<String> merged, List<String> rows) {
    public static Sheet of(String name, String... rows) {
      return new Sheet(name, false, List.of(), List.of(rows));
    }

    private String xml() {
      StringBuilder xml = new StringBuilder("<worksheet" + MAIN + "><sheetData>");
      for (int r = 1; r <= rows.size(); r++) {
        xml.append("<row r='").append(r).append("'>");
        char column = 'A';
        for (String cell : rows.get(r - 1).split(",", -1)) {
          String form =
              cell.matches("[1-9][\\d.]*")
                  ? "<c r='%s%d'><v>%s</v></c>"
                  : cell.equals("#N/A")
                      ? "<c r='%s%d' t='e'><f>NA()</f><v>%s</v></c>"
                      : "<c r='%s%d' t='inlineStr'><is><t>%s</t></is></c>";
          xml.append(cell.isEmpty() ? "" : Text.format(form, column, r, cell));
          column++;
        }
        xml.append("</row>");
      }
      xml.append("</sheetData><mergeCells>");
      merged.forEach(range -> xml.append("<mergeCell ref='").append(range).append("'/>"));
      return xml.append("</mergeCells></worksheet>").toString();
    }
  }

  /** A workbook of one sheet. */
  public static Path xlsx(Path file, String... rows) {
    return workbook(file, Sheet.of("a", rows));
  }

  public static Path workbook(Path file, Sheet... sheets) {
    String relation = SCHEMAS + "officeDocument/2006/relationships";
    StringBuilder listed = new StringBuilder();
    StringBuilder targets = new StringBuilder();
    Map<String, String> parts = new TreeMap<>();
    for (int n = 1; n <= sheets.length; n++) {
      Sheet sheet = sheets[n - 1];
      listed.append(
          Text.format(
              "<sheet name='%s' state='%s' sheetId='%d' r:id='rId%3$d'/>",
              sheet.name, sheet.hidden ? "hidden" : "visible", n));
      targets.append(
          Text.format(
              "<Relationship Id='rId%d' Type='%s/worksheet' Target='sheet%1$d.xml'/>",
              n, relation));
      parts.put("xl/sheet" + n + ".xml", sheet.xml());
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/workbook.xml'"
            + " ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/></Types>");
    parts.put(
        "xl/workbook.xml",
        Text.format(
            "<workbook%s xmlns:r='%s'><sheets>%s</sheets></workbook>", MAIN, relation, listed));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + targets + "</Relationships>");
    return zip(
        file,
        parts.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, part -> part.getValue().getBytes(UTF_8))));
  }
}
