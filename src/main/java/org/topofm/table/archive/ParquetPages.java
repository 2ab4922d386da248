package org.topofm.table.archive;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one row group of an uncompressed Parquet file. Parquet's own class for this needs
 * Hadoop, which is 50 MB.
 */
final class ParquetPages implements PageReadStore {
  private static final String MAGIC = "PAR1";
  private static final int TAIL = Integer.BYTES + MAGIC.length();

  private final Map<List<String>, Column> columns = new HashMap<>();
  private final long rows;

  ParquetPages(InputFile file, RowGroup group) throws IOException {
    rows = group.getNum_rows();
    for (ColumnChunk chunk : group.getColumns()) {
      ColumnMetaData column = chunk.getMeta_data();
      if (column.getCodec() != CompressionCodec.UNCOMPRESSED) {
        throw new IOException("it is compressed");
      }
      long start =
          column.isSetDictionary_page_offset()
              ? column.getDictionary_page_offset()
              : column.getData_page_offset();
      columns.put(
          column.getPath_in_schema(),
          new Column(
              new ByteArrayInputStream(read(file, start, column.getTotal_compressed_size()))));
    }
  }

  /** A file's footer, which lists its row groups. */
  static FileMetaData footer(InputFile file) throws IOException {
    long end = file.getLength() - TAIL;
    byte[] tail = read(file, end, TAIL);
    if (!new String(tail, US_ASCII).endsWith(MAGIC)) {
      throw new IOException("it does not end as a Parquet file does");
    }
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    return Util.readFileMetaData(new ByteArrayInputStream(read(file, end - length, length)));
  }

  private static byte[] read(InputFile file, long start, long length) throws IOException {
    if (start < 0 || length < 0 || start + length > file.getLength()) {
      throw new IOException("a part of it lies outside the file");
    }
    try (SeekableInputStream in = file.newStream()) {
      byte[] bytes = new byte[Math.toIntExact(length)];
      in.seek(start);
      in.readFully(bytes);
      return bytes;
    }
  }

  @Override
  public PageReader getPageReader(ColumnDescriptor column) {
    return requireNonNull(columns.get(List.of(column.getPath())));
  }

  @Override
  public long getRowCount() {
    return rows;
  }

  private static final class Column implements PageReader {
    private final Queue<DataPage> pages = new ArrayDeque<>();
    private @Nullable DictionaryPage dictionary;
    private long values;

    Column(ByteArrayInputStream in) throws IOException {
      while (in.available() > 0) {
        PageHeader header = Util.readPageHeader(in);
        byte[] bytes = in.readNBytes(header.getCompressed_page_size());
        CRC32 sum = new CRC32();
        sum.update(bytes);
        if (header.getCrc() != (int) sum.getValue()) {
          throw new IOException("a page fails its checksum");
        }
        add(header, BytesInput.from(bytes));
      }
    }

    private void add(PageHeader header, BytesInput bytes) {
      if (header.isSetDictionary_page_header()) {
        DictionaryPageHeader words = header.getDictionary_page_header();
        dictionary =
            new DictionaryPage(bytes, words.getNum_values(), encoding(words.getEncoding()));
        return;
      }
      DataPageHeader data = header.getData_page_header();
      values += data.getNum_values();
      pages.add(
          new DataPageV1(
              bytes,
              data.getNum_values(),
              header.getUncompressed_page_size(),
              null,
              encoding(data.getRepetition_level_encoding()),
              encoding(data.getDefinition_level_encoding()),
              encoding(data.getEncoding())));
    }

    private static Encoding encoding(Enum<?> stored) {
      return Encoding.valueOf(stored.name());
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
      return dictionary;
    }

    @Override
    public long getTotalValueCount() {
      return values;
    }

    @Override
    public @Nullable DataPage readPage() {
      return pages.poll();
    }
  }
}
