package org.topofm.core;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs loops on a fixed budget of threads. Loops may nest: an inner loop borrows whatever threads
 * the outer one leaves idle, so the last long task still uses every core.
 */
public final class Workers {
  private static final ExecutorService HELPERS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "topofm-worker");
            thread.setDaemon(true);
            return thread;
          });

  private final int threads;
  private final Semaphore spare;

  public Workers(int threads) {
    if (threads < 1) {
      throw new BadInputException(
          "--threads", threads + " is not a thread count", "give 1 or more");
    }
    this.threads = threads;
    this.spare = new Semaphore(threads - 1);
  }

  public int threads() {
    return threads;
  }

  /** The results of {@code body} for 0 to {@code count - 1}, in that order. */
  public <T> List<T> map(int count, IntFunction<T> body) {
    return map(count, 1, body);
  }

  /**
   * As {@link #map(int, IntFunction)}, with no more tasks at once than fit in a third of the heap.
   */
  public <T> List<T> map(int count, long bytesPerTask, IntFunction<T> body) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    forEach(count, bytesPerTask, i -> results.set(i, body.apply(i)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  public void forEach(int count, IntConsumer body) {
    forEach(count, 1, body);
  }

  /**
   * Runs {@code body} for 0 to {@code count - 1}, with no more tasks at once than fit in a third of
   * the heap.
   */
  public void forEach(int count, long bytesPerTask, IntConsumer body) {
    long fit = Runtime.getRuntime().maxMemory() / 3 / Math.max(1, bytesPerTask);
    new Loop(count, (int) Math.max(1, Math.min(threads, fit)), body).run();
  }

  /** Runs library code so that its parallel streams stay on one thread and sum in one order. */
  public static <T> T alone(Supplier<T> task) {
    ForkJoinPool pool = new ForkJoinPool(1);
    try {
      return join(CompletableFuture.supplyAsync(task, pool));
    } finally {
      pool.shutdown();
    }
  }

  /** Waits for a task of another thread, and throws what it threw. */
  public static <T> T join(CompletableFuture<T> task) {
    try {
      return task.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private final class Loop {
    private final int count;
    private final int limit;
    private final IntConsumer body;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger active = new AtomicInteger(1);
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final Semaphore finished = new Semaphore(0);

    Loop(int count, int limit, IntConsumer body) {
      this.count = count;
      this.limit = limit;
      this.body = body;
    }

    void run() {
      drain();
      if (active.decrementAndGet() > 0) {
        // The caller lends its place while it waits, and the last helper hands over its own.
        spare.release();
        finished.acquireUninterruptibly();
      }
      Throwable thrown = failure.get();
      if (thrown instanceof Error error) {
        throw error;
      }
      if (thrown instanceof RuntimeException exception) {
        throw exception;
      }
      if (thrown != null) {
        throw new IllegalStateException(thrown);
      }
    }

    private void drain() {
      for (int i = next.getAndIncrement();
          i < count && failure.get() == null;
          i = next.getAndIncrement()) {
        if (next.get() < count) {
          recruit();
        }
        try {
          body.accept(i);
        } catch (Throwable thrown) {
          failure.compareAndSet(null, thrown);
        }
      }
    }

    private synchronized void recruit() {
      if (active.get() < limit && spare.tryAcquire()) {
        active.incrementAndGet();
        HELPERS.execute(
            () -> {
              drain();
              (active.decrementAndGet() == 0 ? finished : spare).release();
            });
      }
    }
  }
}
