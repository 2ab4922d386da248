package org.topofm.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.nio.file.Path;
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

  /** A workbook of one sheet, from rows of cells between commas. Digits become numbers. */
  public static Path xlsx(Path file, String... rows) {
    StringBuilder sheet = new StringBuilder();
    for (int r = 1; r <= rows.length; r++) {
      sheet.append("<row r='").append(r).append("'>");
      char column = 'A';
      for (String cell : rows[r - 1].split(",", -1)) {
        String form =
            cell.matches("[1-9][\\d.]*")
                ? "<c r='%s%d'><v>%s</v></c>"
                : "<c r='%s%d' t='inlineStr'><is><t>%s</t></is></c>";
        sheet.append(cell.isEmpty() ? "" : Text.format(form, column, r, cell));
        column++;
      }
      sheet.append("</row>");
    }
    String main = " xmlns='" + SCHEMAS + "spreadsheetml/2006/main'";
    String relation = SCHEMAS + "officeDocument/2006/relationships";
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml'"
                    + " ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/></Types>",
            "xl/workbook.xml",
                "<workbook"
                    + main
                    + " xmlns:r='"
                    + relation
                    + "'><sheets><sheet name='a' sheetId='1' r:id='rId1'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='rId1' Type='"
                    + relation
                    + "/worksheet' Target='sheet1.xml'/></Relationships>",
            "xl/sheet1.xml",
                "<worksheet" + main + "><sheetData>" + sheet + "</sheetData></worksheet>");
    return zip(
        file,
        parts.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, part -> part.getValue().getBytes(UTF_8))));
  }
}
