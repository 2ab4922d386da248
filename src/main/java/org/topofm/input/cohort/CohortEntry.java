package org.topofm.input.cohort;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Digest;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Trials;

/** One recording of a cohort. It keeps the header alone, and opens the samples when asked. */
public final class CohortEntry {
  private final RecordingId id;
  private final String source;
  private final Header header;
  private final Supplier<Recording> opener;
  private @Nullable String digest;
  private @Nullable List<String> digests;
  private Traits traits = Traits.NONE;
  private List<CohortEntry> runs = List.of();

  /** An entry whose {@code digest} is worked out on first use if it is null. */
  public CohortEntry(
      RecordingId id,
      String source,
      Header header,
      Supplier<Recording> opener,
      @Nullable String digest) {
    this.id = id;
    this.source = source;
    this.header = header;
    this.opener = opener;
    this.digest = digest;
  }

  /** The same recording, described otherwise. */
  public synchronized CohortEntry with(RecordingId otherId, Traits otherTraits) {
    CohortEntry copy = new CohortEntry(otherId, source, header, opener, digest);
    copy.traits = otherTraits;
    return copy;
  }

  /** The same recording, with other trials. */
  public synchronized CohortEntry with(Trials trials) {
    return new CohortEntry(id, source, header.with(trials), opener, digest).with(id, traits);
  }

  /** Copies of one subject's recordings, each of which knows them all. */
  static List<CohortEntry> joined(List<CohortEntry> ofSubject) {
    List<CohortEntry> copies =
        ofSubject.stream().map(each -> each.with(each.id, each.traits)).toList();
    copies.forEach(copy -> copy.runs = copies);
    return copies;
  }

  /**
   * Its subject's recordings, itself included, in a cohort that was made {@link Cohort#withRuns}.
   */
  public List<CohortEntry> runs() {
    return runs;
  }

  /** A copy for one thread's use that reads the file once, however often it is opened. */
  public CohortEntry keptOpen() {
    List<Recording> opened = new ArrayList<>();
    Supplier<Recording> once =
        () -> {
          if (opened.isEmpty()) {
            opened.add(open());
          }
          return opened.get(0);
        };
    CohortEntry copy = new CohortEntry(id, source, header, once, digest()).with(id, traits);
    copy.runs = runs;
    return copy;
  }

  /** The classes of its trials. */
  public List<String> labels() {
    return header.trials().all().stream().map(this::label).distinct().toList();
  }

  /** The class of one of its trials. */
  public String label(Trials.Trial trial) {
    return trial.label().isEmpty() ? id.label() : trial.label();
  }

  /** The names of its own covariates, and of its trials'. */
  public Stream<String> covariates() {
    return Stream.concat(traits.facts().keySet().stream(), header.trials().covariates());
  }

  /** Its traits, with the batch and what its header says. */
  public Traits facts() {
    return traits.plus(
        Map.of(
            Traits.BATCH,
            id.batch(),
            "sampling rate",
            String.valueOf(Math.rint(header.rate())),
            "count of stored channels",
            String.valueOf(header.channels().size())));
  }

  /** The same for each of its trials. */
  Stream<Traits> factsOfTrials() {
    Traits own = facts();
    return header.trials().all().stream().map(trial -> own.at(trial.event())).distinct();
  }

  public Traits traits() {
    return traits;
  }

  public RecordingId id() {
    return id;
  }

  /** The file, for messages. */
  public String source() {
    return source;
  }

  public Header header() {
    return header;
  }

  public Recording open() {
    return opener.get();
  }

  /** Whose it is, its rate and its length, as JSON fields that the caller may add to. */
  public Map<String, Object> describe() {
    Map<String, Object> fields = new HashMap<>(Map.of("name", id.name(), "subject", id.subject()));
    fields.putAll(Map.of("label", id.label(), "batch", id.batch()));
    fields.putAll(Map.of("rate", header.rate(), "samples", header.samples()));
    return fields;
  }

  /** The same with its digest. */
  public Map<String, Object> identify() {
    Map<String, Object> fields = describe();
    fields.put("sha256", digest());
    return fields;
  }

  /** The cache key of a table that is made from the raw recording. */
  public Store.Key key(String kind, String settings) {
    return new Store.Key(kind, kind, new Digest().add(kind).add(digest()).add(settings).hex());
  }

  /**
   * Such a table, from the cache or the samples. It is empty where neither has it, as in an older
   * Parquet folder.
   */
  public Optional<double[][]> table(
      Store store, String kind, String settings, Function<Recording, double[][]> compute) {
    Store.Key key = key(kind, settings);
    return store
        .get(key)
        .or(
            () -> {
              Optional<double[][]> made = sampled(compute);
              made.ifPresent(rows -> store.put(key, rows));
              return made;
            });
  }

  /** The recording's {@link Recording#digest}. */
  public synchronized String digest() {
    if (digest == null) {
      digest = open().digest();
    }
    return digest;
  }

  /** Its digest and, where the samples are at hand, that of its {@link Recording#excerpt}. */
  public synchronized List<String> digests() {
    if (digests == null) {
      digests =
          Stream.of(digest(), sampled(Recording::excerpt).orElse(""))
              .filter(each -> !each.isEmpty())
              .toList();
    }
    return digests;
  }

  private <T> Optional<T> sampled(Function<Recording, T> compute) {
    try {
      return Optional.of(compute.apply(open()));
    } catch (BadInputException noSamples) {
      return Optional.empty();
    }
  }
}
