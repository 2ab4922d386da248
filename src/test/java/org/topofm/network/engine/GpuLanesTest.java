package org.topofm.network.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.topofm.core.BadInputException;
import org.topofm.core.Workers;

class GpuLanesTest {
  private final GpuLanes lanes = new GpuLanes();

  @Test
  void noMoreThanTwoThreadsWorkAtOnce() {
    AtomicInteger inside = new AtomicInteger();
    Supplier<Integer> work =
        () -> {
          int together = inside.incrementAndGet();
          LockSupport.parkNanos(5_000_000);
          inside.decrementAndGet();
          return together;
        };
    assertThat(new Workers(8).map(32, i -> lanes.run(work, 1, ""))).isSubsetOf(1, 2);
  }

  @Test
  void runningOutOfMemoryNamesASmallerBatch() {
    Consumer<String> fail =
        message ->
            lanes.run(
                () -> {
                  throw new IllegalStateException(new RuntimeException(message));
                },
                64,
                "try batch: ");
    for (String message :
        List.of(
            "CUDA out of memory. Tried to allocate 98.00 MiB",
            "MPS backend out of memory",
            "Failed to allocate memory for requested buffer of size 9",
            "Allocation failed: [[DEVICE] allocation failed; Error code: [2]]")) {
      assertThatThrownBy(() -> fail.accept(message))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("try batch: 32");
    }
    assertThatThrownBy(() -> fail.accept("wrong shape")).isInstanceOf(IllegalStateException.class);
  }
}
