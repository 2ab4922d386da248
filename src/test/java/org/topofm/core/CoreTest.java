package org.topofm.core;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cache.DiskStore;
import org.topofm.cache.Store;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Csv;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.support.Writers;

class CoreTest {
  @TempDir Path folder;

  @Test
  void nestedLoopsStayWithinTheThreadBudget() {
    Workers workers = new Workers(3);
    AtomicInteger running = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    List<List<Integer>> products =
        workers.map(
            7,
            a ->
                workers.map(
                    9,
                    b -> {
                      most.accumulateAndGet(running.incrementAndGet(), Math::max);
                      java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
                      running.decrementAndGet();
                      return a * b;
                    }));
    assertThat(most.get()).isBetween(2, 3);
    assertThat(products.get(6)).containsExactly(0, 6, 12, 18, 24, 30, 36, 42, 48);
  }

  @Test
  void failuresReachTheCaller() {
    assertThatThrownBy(
            () ->
                new Workers(2)
                    .forEach(
                        50,
                        i -> {
                          if (i == 31) {
                            throw new BadInputException("f", "c", "x");
                          }
                        }))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void fullDiskLeavesTheOldFileAndNoDraft() throws IOException {
    Path file = Writers.text(folder.resolve("out.csv"), "old");
    assertThatThrownBy(
            () ->
                AtomicFile.write(
                    file,
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContaining("out.csv")
        .hasMessageContaining("free disk space");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void productsEqualPlainSums() {
    Random random = new Random(1);
    float[][] a =
        IntStream.range(0, 500)
            .mapToObj(i -> Floats.narrow(random.doubles(70).toArray()))
            .toArray(float[][]::new);
    float[][] gram = Matrices.gram(a);
    List<float[]> products = new ArrayList<>();
    Matrices.forEachProduct(a, Arrays.copyOf(a, 77), (row, i) -> products.add(row));
    for (int i = 0; i < a.length; i += 7) {
      for (int j = 0; j < a.length; j += 5) {
        assertThat((double) gram[i][j]).isCloseTo(Matrices.dot(a[i], a[j]), within(1e-4));
        assertThat((double) products.get(i)[j % 77])
            .isCloseTo(Matrices.dot(a[i], a[j % 77]), within(1e-4));
      }
    }
  }

  @Test
  void formulasStayTextAndComeBack() {
    for (String text : List.of("=1+1", "+x", "-x", "@x", "'=x")) {
      assertThat(Csv.cell(text)).isEqualTo("'" + text);
      assertThat(Csv.text(Csv.cell(text))).isEqualTo(text);
    }
    assertThat(Csv.cell(-1.5)).isEqualTo("-1.5");
  }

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
