package org.topofm.study.spark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.table.archive.TableFile;

/** Writes the job's Parquet files: a {@link TableFile} for each recording, and the error table. */
final class TableWriter {
  private static final MessageType ERRORS =
      MessageTypeParser.parseMessageType(
          "message errors { required binary file (UTF8); required binary message (UTF8); }");

  private TableWriter() {}

  static void write(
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
    TableFile.Footer footer =
        new TableFile.Footer(TableFile.FORMAT, task, id, entry.header(), entry.digest(), keys);
    try (ParquetWriter<Group> writer =
        writer(file, TableFile.TABLES)
            .withExtraMetaData(Map.of(TableFile.FOOTER, Json.compact(footer)))
            .build()) {
      for (Store.Key key : keys) {
        double[][] rows = requireNonNull(tables.get(key));
        for (int segment = 0; segment < rows.length; segment++) {
          Group row =
              new SimpleGroup(TableFile.TABLES)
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
  static void writeErrors(OutputFile file, List<String> problems) throws IOException {
    try (ParquetWriter<Group> writer = writer(file, ERRORS).build()) {
      for (String problem : problems) {
        writer.write(
            new SimpleGroup(ERRORS)
                .append("file", problem.replaceFirst("(?s)(, line \\d+)?: .*", ""))
                .append("message", problem));
      }
    }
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
