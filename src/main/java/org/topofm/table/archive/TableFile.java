package org.topofm.table.archive;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Trials;

/**
 * One recording's tables as a Parquet file: a row for each table and segment, and the recording's
 * description in the footer.
 */
public final class TableFile {
  private static final int FORMAT = 3;
  private static final String FOOTER = "topofm";
  private static final String NAMES =
      Stream.of("subject", "label", "batch", "recording", "kind", "name", "key")
          .map(name -> "required binary " + name + " (UTF8);")
          .collect(Collectors.joining());
  private static final MessageType TABLES =
      MessageTypeParser.parseMessageType(
          "message tables {"
              + NAMES
              + "required int32 segment; repeated double values; repeated float embedding; }");
  private static final MessageType ERRORS =
      MessageTypeParser.parseMessageType(
          "message errors { required binary file (UTF8); required binary message (UTF8); }");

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

  public static void write(
      OutputFile file, String task, CohortEntry entry, Map<Store.Key, double[][]> tables)
      throws IOException {
    List<Store.Key> keys =
        tables.keySet().stream()
            .sorted(
                Comparator.comparing(Store.Key::kind)
                    .thenComparing(Store.Key::name)
                    .thenComparing(Store.Key::digest))
            .toList();
    RecordingId id = entry.id();
    Footer footer = new Footer(FORMAT, task, id, entry.header(), entry.digest(), keys);
    try (ParquetWriter<Group> writer =
        writer(file, TABLES).withExtraMetaData(Map.of(FOOTER, Json.compact(footer))).build()) {
      for (Store.Key key : keys) {
        double[][] rows = requireNonNull(tables.get(key));
        for (int segment = 0; segment < rows.length; segment++) {
          Group row =
              new SimpleGroup(TABLES)
                  .append("subject", id.subject())
                  .append("label", id.label())
                  .append("batch", id.batch())
                  .append("recording", id.name())
                  .append("kind", key.kind())
                  .append("name", key.name())
                  .append("key", key.digest())
                  .append("segment", segment);
          for (double value : rows[segment]) {
            if (key.kind().equals("embeddings")) {
              row.add("embedding", (float) value);
            } else {
              row.add("values", value);
            }
          }
          writer.write(row);
        }
      }
    }
  }

  /** Writes the error table. Each message starts with its file. */
  public static void writeErrors(OutputFile file, List<String> problems) throws IOException {
    try (ParquetWriter<Group> writer = writer(file, ERRORS).build()) {
      for (String problem : problems) {
        writer.write(
            new SimpleGroup(ERRORS)
                .append("file", problem.replaceFirst("(?s)(, line \\d+)?: .*", ""))
                .append("message", problem));
      }
    }
  }

  public static Footer footer(InputFile file) throws IOException {
    try (ParquetFileReader reader = ParquetFileReader.open(file)) {
      String text = reader.getFileMetaData().getKeyValueMetaData().getOrDefault(FOOTER, "{}");
      ObjectNode footer = Json.parseVersioned(file, text, FORMAT, ObjectNode.class);
      // Version 1 had neither bad stretches nor positions.
      footer.withObjectProperty("header").withArrayProperty("bad");
      footer.withObjectProperty("header").withObjectProperty("positions");
      // Version 2 had no trials.
      footer
          .withObjectProperty("header")
          .putIfAbsent("trials", Json.mapper().valueToTree(Trials.NONE));
      return Json.parse(file, footer.toString(), Footer.class);
    }
  }

  static Map<Store.Key, List<double[]>> tables(InputFile file) throws IOException {
    Map<Store.Key, List<double[]>> tables = new LinkedHashMap<>();
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            file,
            org.apache.parquet.ParquetReadOptions.builder()
                .usePageChecksumVerification()
                .build())) {
      for (PageReadStore pages = reader.readNextRowGroup();
          pages != null;
          pages = reader.readNextRowGroup()) {
        RecordReader<Group> rows =
            new ColumnIOFactory()
                .getColumnIO(TABLES)
                .getRecordReader(pages, new GroupRecordConverter(TABLES));
        for (long r = 0; r < pages.getRowCount(); r++) {
          Group row = rows.read();
          Store.Key key =
              new Store.Key(
                  row.getString("kind", 0), row.getString("name", 0), row.getString("key", 0));
          tables.computeIfAbsent(key, absent -> new ArrayList<>()).add(values(row));
        }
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

  private static ExampleParquetWriter.Builder writer(OutputFile file, MessageType schema) {
    return ExampleParquetWriter.builder(file)
        .withConf(new Configuration(false))
        .withType(schema)
        .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
        .withDictionaryEncoding("values", false)
        .withDictionaryEncoding("embedding", false);
  }
}
