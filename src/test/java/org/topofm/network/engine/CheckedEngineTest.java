package org.topofm.network.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.topofm.map.topomap.Picture;

class CheckedEngineTest {
  /** Gives every picture the same row, but for the last of a batch of {@code brokenSize}. */
  private record StandIn(int brokenSize, AtomicInteger embedded) implements Engine {
    @Override
    public int batch() {
      return 8;
    }

    @Override
    public float[][] embed(List<Picture> pictures) {
      embedded.addAndGet(pictures.size());
      float[][] rows = new float[pictures.size()][];
      Arrays.setAll(
          rows, i -> new float[] {1, rows.length == brokenSize && i + 1 == brokenSize ? 1 : 2});
      return rows;
    }

    @Override
    public void close() {}
  }

  @Test
  void eachBatchSizeIsCheckedOnce() {
    StandIn exact = new StandIn(0, new AtomicInteger());
    try (Engine engine = new CheckedEngine(new StandIn(8, new AtomicInteger()), exact)) {
      for (int size : List.of(1, 3, 3, 1)) {
        assertThat(engine.embed(TestMaps.MAPS.subList(0, size))).hasNumberOfRows(size);
      }
      assertThat(exact.embedded()).hasValue(4);
      assertThatThrownBy(() -> engine.embed(TestMaps.MAPS.subList(0, 8)))
          .hasMessageContaining("far from those of float32");
    }
  }
}
