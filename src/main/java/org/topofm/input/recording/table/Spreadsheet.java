package org.topofm.input.recording.table;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;

/** The sheets of an .xlsx file, as rows of text that look as they do in Excel. */
public final class Spreadsheet {
  private Spreadsheet() {}

  public static boolean is(Path file) {
    return Text.extension(file).equals("xlsx");
  }

  /**
   * The rows that hold anything, by sheet: of the {@code named} one or, if empty, of all visible.
   */
  static Map<String, List<TextRows.Line>> sheets(Path file, String named) {
    Unpacked.requireModest(file);
    try (ReadableWorkbook book = new ReadableWorkbook(file.toFile());
        ZipFile zip = new ZipFile(file.toFile())) {
      List<Sheet> all = book.getSheets().toList();
      List<Sheet> wanted =
          all.stream()
              .filter(
                  sheet ->
                      named.isEmpty()
                          ? sheet.getVisibility() == SheetVisibility.VISIBLE
                          : Text.trim(sheet.getName()).equalsIgnoreCase(named))
              .toList();
      if (wanted.isEmpty()) {
        throw Names.unknown(file, "sheet", named, all.stream().map(Sheet::getName).toList());
      }
      Map<String, List<TextRows.Line>> sheets = new LinkedHashMap<>();
      for (Sheet sheet : wanted) {
        sheets.put(sheet.getName(), lines(sheet.read(), merged(zip, sheet)));
      }
      return sheets;
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw new BadInputException(
          file,
          "it cannot be read as an Excel workbook",
          "save it again as .xlsx or CSV, without a password");
    }
  }

  /** A cell that is merged downwards gives its text to each of its rows. */
  private static List<TextRows.Line> lines(List<Row> rows, List<CellRangeAddress> merged) {
    NavigableMap<Integer, List<String>> cells = new TreeMap<>();
    int width = rows.stream().mapToInt(Row::getCellCount).max().orElse(0);
    for (Row row : rows) {
      List<String> texts = new ArrayList<>(row.stream().map(Spreadsheet::text).toList());
      if (texts.stream().anyMatch(text -> !text.isEmpty())) {
        texts.addAll(Collections.nCopies(width - texts.size(), ""));
        cells.put(row.getRowNum() - 1, texts);
      }
    }
    for (CellRangeAddress range : merged) {
      List<String> top = cells.get(range.getFirstRow());
      int column = range.getFirstColumn();
      if (top != null && column < width) {
        cells
            .subMap(range.getFirstRow(), false, range.getLastRow(), true)
            .values()
            .forEach(below -> below.set(column, top.get(column)));
      }
    }
    return cells.entrySet().stream()
        .map(row -> new TextRows.Line(row.getKey() + 1L, row.getValue(), false))
        .toList();
  }

  /** The reader library leaves out which cells are merged. */
  private static List<CellRangeAddress> merged(ZipFile zip, Sheet sheet)
      throws IOException, XMLStreamException {
    List<CellRangeAddress> ranges = new ArrayList<>();
    for (String target :
        values(
            zip,
            "xl/_rels/workbook.xml.rels",
            "Target",
            element -> sheet.getId().equals(element.getAttributeValue(null, "Id")))) {
      String part = target.startsWith("/") ? target.substring(1) : "xl/" + target;
      values(zip, part, "ref", element -> element.getLocalName().equals("mergeCell"))
          .forEach(range -> ranges.add(CellRangeAddress.valueOf(range)));
    }
    return ranges;
  }

  /** An attribute of each {@code wanted} element in a part of the workbook. */
  private static List<String> values(
      ZipFile zip, String part, String attribute, Predicate<XMLStreamReader> wanted)
      throws IOException, XMLStreamException {
    ZipEntry entry = zip.getEntry(part);
    if (entry == null) {
      return List.of();
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    List<String> values = new ArrayList<>();
    try (InputStream in = zip.getInputStream(entry)) {
      for (XMLStreamReader xml = factory.createXMLStreamReader(in); xml.hasNext(); xml.next()) {
        if (xml.isStartElement() && wanted.test(xml)) {
          values.add(xml.getAttributeValue(null, attribute));
        }
      }
    }
    return values;
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null
        || cell.getType() == CellType.ERROR
        || NumberStyle.formulaError(String.valueOf(cell.getRawValue()))) {
      return "";
    }
    return cell.getValue() instanceof BigDecimal number && Math.abs(number.scale()) < 40
        ? number.round(new MathContext(15)).stripTrailingZeros().toPlainString()
        : Text.trim(cell.getText());
  }
}
