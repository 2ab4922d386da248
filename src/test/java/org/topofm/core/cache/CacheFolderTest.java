package org.topofm.core.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Listener;
import org.topofm.core.io.Digest;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.release.Release;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

class CacheFolderTest {
  @TempDir Path folder;

  private static Store.Key key(int number) {
    return new Store.Key("features", "f", new Digest().add("" + number).hex());
  }

  private static void age(Path file, int days) throws IOException {
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(Duration.ofDays(days))));
  }

  @Test
  void pruningTakesTheLongestUnusedAndNothingThatIsNotItsOwn() throws IOException {
    Store store = new DiskStore(folder, Listener.LOG);
    IntStream.range(0, 4).forEach(number -> store.put(key(number), new double[1][245]));
    Path stranger = Writers.text(folder.resolve("v1/features/notes.txt"), "mine");
    for (CacheFolder.Entry entry : new CacheFolder(folder).entries()) {
      age(entry.file(), 40);
    }
    age(stranger, 40);
    Path fresh = Writers.text(folder.resolve("v1/features/aa/." + UUID.randomUUID() + ".part"), "");
    Path stale = Writers.text(folder.resolve("v1/features/aa/." + UUID.randomUUID() + ".part"), "");
    age(stale, 2);
    assertThat(Cli.ok("cache size --cache", folder).out()).contains("4.0 kB in 6 entries");
    assertThat(List.of(store.get(key(1)), store.get(key(2)))).allMatch(Optional::isPresent);
    assertThat(Cli.ok("cache prune --cache", folder).out()).contains("Removed 2.0 kB in 3 entries");
    assertThat(List.of(store.get(key(1)), store.get(key(2)))).allMatch(Optional::isPresent);
    assertThat(Cli.ok("cache prune --max-size 1.5k --cache", folder).out())
        .contains("Left: 1.0 kB");
    assertThat(List.of(stranger, fresh)).allMatch(Files::exists);
    Cli.run("cache prune --max-size much --cache", folder).refused("--max-size");
  }

  @Test
  void studiesOfRecordingsAndOfParquetRunWhileAllIsPruned() {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(8, 10, 2, 0, 1));
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "pipelines: [{handcrafted: activity}]\n"
                + "protocols: [{name: subject-kfold, folds: 2}]\n"
                + "controls: []");
    Path cache = folder.resolve("cache");
    for (List<Path> study :
        List.of(
            List.of(config, data),
            List.of(Release.FIRST.sample("study.yaml"), Release.FIRST.sample("parquet")))) {
      CompletableFuture<Cli> job =
          CompletableFuture.supplyAsync(
              () ->
                  Cli.run(
                      "run",
                      study.get(0),
                      "--weights untrained --data",
                      study.get(1),
                      "--cache",
                      cache,
                      "--out",
                      folder.resolve("out")));
      int removed = 0;
      while (!job.isDone()) {
        removed += new CacheFolder(cache).prune(Duration.ZERO, 0).size();
        LockSupport.parkNanos(2_000_000);
      }
      assertThat(removed).isPositive();
      assertThat(job.join().code()).as(job.join().err()).isZero();
      assertThat(job.join().err()).doesNotContain("damaged");
    }
  }
}
