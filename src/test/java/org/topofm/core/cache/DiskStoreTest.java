package org.topofm.core.cache;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Listener;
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
}
