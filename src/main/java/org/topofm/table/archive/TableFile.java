package org.topofm.table.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Place;
import org.topofm.input.recording.Trials;

/**
 * One recording's tables as a Parquet file: a row for each table and segment, and the recording's
 * description in the footer.
 */
public final class TableFile {
  public static final int FORMAT = 4;
  public static final String FOOTER = "topofm";
  private static final String NAMES =
      Stream.of("subject", "label", "batch", "recording", "kind", "name", "key")
          .map(name -> "required binary " + name + " (UTF8);")
          .collect(Collectors.joining());
  public static final MessageType TABLES =
      MessageTypeParser.parseMessageType(
          "message tables {"
              + NAMES
              + "required int32 segment; repeated double values; repeated float embedding; }");

  /**
   * What a file holds.
   *
   * @param task a digest of the recording's place, size and date and of the settings, by which a
   *     second submission skips it
   */
  public record Footer(
      int format,
      String task,
      RecordingId id,
      Header header,
      String digest,
      List<Store.Key> keys) {}

  private TableFile() {}

  public static Footer footer(InputFile file) throws IOException {
    String text =
        Objects.requireNonNullElse(
                ParquetPages.footer(file).getKey_value_metadata(), List.<KeyValue>of())
            .stream()
            .filter(each -> each.getKey().equals(FOOTER))
            .map(KeyValue::getValue)
            .findFirst()
            .orElse("{}");
    ObjectNode footer = Json.parseVersioned(file, text, FORMAT, ObjectNode.class);
    // Version 1 had neither bad stretches nor positions.
    footer.withObjectProperty("header").withArrayProperty("bad");
    footer.withObjectProperty("header").withObjectProperty("positions");
    // Version 2 had no trials.
    footer
        .withObjectProperty("header")
        .putIfAbsent("trials", Json.mapper().valueToTree(Trials.NONE));
    // Up to version 3, an event's onset counted the stored samples.
    for (JsonNode trial : footer.at("/header/trials/all")) {
      if (trial instanceof ObjectNode fields && !fields.has("place")) {
        ObjectNode event = fields.withObjectProperty("event").putPOJO("detail", Event.Detail.NONE);
        fields.putPOJO(
            "place", new Place(event.path("onset").asDouble(), event.path("duration").asDouble()));
      }
    }
    return Json.parse(file, footer.toString(), Footer.class);
  }

  static Map<Store.Key, List<double[]>> tables(InputFile file) throws IOException {
    Map<Store.Key, List<double[]>> tables = new LinkedHashMap<>();
    for (RowGroup group : ParquetPages.footer(file).getRow_groups()) {
      RecordReader<Group> rows =
          new ColumnIOFactory()
              .getColumnIO(TABLES)
              .getRecordReader(new ParquetPages(file, group), new GroupRecordConverter(TABLES));
      for (long r = 0; r < group.getNum_rows(); r++) {
        Group row = rows.read();
        Store.Key key =
            new Store.Key(
                row.getString("kind", 0), row.getString("name", 0), row.getString("key", 0));
        tables.computeIfAbsent(key, absent -> new ArrayList<>()).add(values(row));
      }
    }
    return tables;
  }

  private static double[] values(Group row) {
    int floats = row.getFieldRepetitionCount("embedding");
    double[] values = new double[Math.max(floats, row.getFieldRepetitionCount("values"))];
    Arrays.setAll(
        values, i -> floats > 0 ? row.getFloat("embedding", i) : row.getDouble("values", i));
    return values;
  }
}
