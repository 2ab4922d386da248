package org.topofm.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WorkersTest {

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
}
