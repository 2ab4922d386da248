package org.topofm.core.cache;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Listener;
import org.topofm.core.io.Digest;
import org.topofm.support.Heard;
import org.topofm.support.Writers;

class DiskStoreTest {
  @TempDir Path folder;

  @Test
  void cacheFormatOneStillOpens() {
    Store.Key key = new Store.Key("features", "time", "ab".repeat(32));
    ByteBuffer bytes =
        ByteBuffer.allocate(32)
            .order(LITTLE_ENDIAN)
            .put("TFM1".getBytes(UTF_8))
            .putInt(4)
            .putInt(2)
            .putInt(0)
            .putInt(2)
            .putFloat(1.5f)
            .putFloat(-2);
    CRC32 crc = new CRC32();
    crc.update(bytes.array(), 0, 28);
    Writers.bytes(
        folder.resolve("v1/features/ab/" + key.digest() + ".bin"),
        bytes.putInt((int) crc.getValue()).array());
    assertThat(new DiskStore(folder, Listener.LOG).get(key).orElseThrow())
        .isDeepEqualTo(new double[][] {{}, {1.5, -2}});
  }

  private static Store.Key key(int number) {
    return new Store.Key("features", "time", new Digest().add("" + number).hex());
  }

  @Test
  void aCacheThatCannotBeWrittenWarnsOnceAndStillServes() {
    Writers.text(folder.resolve("v1"), "in the way");
    Heard heard = new Heard();
    Store store = new DiskStore(folder, heard);
    IntStream.range(0, 3).forEach(n -> store.put(key(n), new double[][] {{n}}));
    assertThat(store.get(key(2)).orElseThrow()).isDeepEqualTo(new double[][] {{2}});
    assertThat(heard.warnings()).singleElement().asString().contains("cannot be written");
  }

  @Test
  void damagedEntriesGetOneLineInAll() {
    Heard heard = new Heard();
    Store store = new DiskStore(folder, heard);
    IntStream.range(0, 3).forEach(n -> store.put(key(n), new double[][] {{n}}));
    new CacheFolder(folder).entries().forEach(entry -> Writers.text(entry.file(), "garbled"));
    assertThat(IntStream.range(0, 3).mapToObj(n -> store.get(key(n))))
        .containsOnly(Optional.empty());
    assertThat(heard.warnings()).singleElement().asString().contains("damaged");
  }
}
