package org.topofm.table.extract;

import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Listener;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.feature.Passband;
import org.topofm.feature.signal.Segmenter;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Regressor;
import org.topofm.input.cohort.source.Namesakes;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Trials;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import smile.math.MathEx;

/**
 * A cohort that is ready for work.
 *
 * @param channels those that every recording has, less the dead ones
 * @param byName whether a subject's name says who they are outside this cohort too
 */
public record CheckedCohort(
    Cohort cohort, List<String> channels, DeadChannels dead, boolean skipBad, boolean byName) {
  /** How far a subject's share of a class may lie from the mean, if subjects are aligned. */
  private static final double ALIGNABLE = 0.2;

  /** Checks a cohort whose recordings must all be usable, and agree in their channels. */
  public static CheckedCohort of(Cohort read, Workspace workspace) {
    return of(read, false, false, false, workspace);
  }

  /**
   * Checks a cohort and settles its channels. With {@code shared}, recordings may differ in them.
   * With {@code repair}, a channel that some files mark as bad stays, since it will be rebuilt.
   */
  public static CheckedCohort of(
      Cohort read, boolean skipBad, boolean shared, boolean repair, Workspace workspace) {
    Cohort agreeing = (repair ? read.asRepaired() : read).withoutOdd(false, skipBad && !shared);
    Remarks.tell(read.notes(), workspace);
    List<String> channels = agreeing.checked(skipBad).channels(shared);
    Set<RecordingId> kept =
        agreeing.entries().stream().map(CohortEntry::id).collect(Collectors.toSet());
    Cohort cohort =
        agreeing.with(read.entries().stream().filter(entry -> kept.contains(entry.id())).toList());
    cohort.faults().forEach(problem -> workspace.warn("Skipped " + problem));
    Map<String, Set<String>> unused = new TreeMap<>();
    for (CohortEntry entry : agreeing.entries()) {
      for (Channel channel : entry.header().channels()) {
        if (channel.leftOut() != null || !channels.contains(channel.name())) {
          String reason = Objects.requireNonNullElse(channel.leftOut(), "not in every recording");
          unused.computeIfAbsent(reason, key -> new LinkedHashSet<>()).add(channel.label());
        }
      }
    }
    unused.forEach(
        (why, labels) ->
            workspace.note("Channels left out (" + why + "): " + Text.some(labels) + "."));
    DeadChannels dead = DeadChannels.of(cohort, channels);
    if (dead.names().size() == channels.size()) {
      throw new BadInputException(
          cohort.source(), "every channel is flat or NaN throughout", "check the export");
    }
    dead.tell(workspace);
    return new CheckedCohort(
        cohort,
        channels.stream().filter(channel -> !dead.names().contains(channel)).toList(),
        dead,
        skipBad,
        true);
  }

  /** The same with other recordings. */
  public CheckedCohort with(Cohort other) {
    return new CheckedCohort(other, channels, dead, skipBad, byName);
  }

  /** The same, where names may or may not be other cohorts' too. */
  public CheckedCohort under(Namesakes namesakes) {
    return new CheckedCohort(cohort, channels, dead, skipBad, namesakes != Namesakes.DIFFERENT);
  }

  public List<CohortEntry> entries() {
    return cohort.entries();
  }

  /**
   * As {@link #fitFor}, for the extractors of these pipelines and the covariates that they name.
   */
  public CheckedCohort suiting(List<Pipeline> pipelines, Workspace workspace) {
    Cohort known = cohort.having(regressors(Pipeline.covariates(pipelines)));
    known.checked(skipBad);
    return with(known)
        .fitFor(
            pipelines.stream().map(each -> bind(each, workspace).extractor()).toList(), workspace);
  }

  public List<Regressor> regressors(List<String> names) {
    return names.stream().map(name -> Regressor.of(name, entries())).toList();
  }

  /**
   * The recipe with what it takes from this cohort: the reference electrode, and the first
   * recording's positions where names alone do not do.
   */
  public Recipe placed(Recipe given) {
    Header first = entries().get(0).header();
    Recipe recipe = given;
    List<String> all = channels;
    String reference = dead.reference();
    if (given.signal().averageReference()
        && !reference.isEmpty()
        && (given.channels().isEmpty() || given.channels().contains(reference))) {
      all =
          Stream.concat(first.used().stream(), channels.stream())
              .distinct()
              .filter(name -> name.equals(reference) || channels.contains(name))
              .toList();
      recipe =
          given
              .on(given.channels().isEmpty() ? all : given.channels())
              .with(given.signal().with(given.signal().cleaning().withReference(reference)));
    }
    return recipe.with(recipe.maps().on(all, first.montage(all)));
  }

  public Pipeline placed(Pipeline pipeline) {
    return pipeline.with(placed(pipeline.inputs().recipe()));
  }

  public BoundPipeline bind(Pipeline given, Workspace workspace) {
    Pipeline pipeline = placed(given);
    Inputs inputs = pipeline.inputs();
    return BoundPipeline.of(
        pipeline.with(inputs.naming(names -> passed(inputs.recipe(), names, workspace))),
        channels,
        regressors(Pipeline.covariates(List.of(pipeline))),
        cohort.source(),
        workspace);
  }

  /** The sets and features that are left of some under a recipe's filters; see {@link Passband}. */
  public List<String> passed(Recipe recipe, List<String> names, Listener listener) {
    return new Passband(recipe.signal(), recipe.features(), entries().get(0).header().rate())
        .kept("--set", names, listener);
  }

  /**
   * The recordings that every extractor can work on. The others stop the command, or are skipped if
   * the user said so.
   */
  public CheckedCohort fitFor(List<Extractor> extractors, Workspace workspace) {
    boolean oneRate =
        extractors.stream().anyMatch(extractor -> extractor.recipe().signal().resample() == 0);
    // If no recording passes, the setting is at fault: report it for the first recording alone.
    Cohort kept =
        cohort
            .withoutOdd(oneRate, false)
            .filtered(entry -> extractors.forEach(extractor -> extractor.check(entry)));
    if (kept.entries().isEmpty()) {
      extractors.forEach(extractor -> extractor.check(entries().get(0)));
    }
    kept.checked(skipBad).faults().forEach(problem -> workspace.warn("Skipped " + problem));
    List<String> lowered =
        extractors.stream()
            .flatMap(
                extractor ->
                    Stream.concat(
                        loweredEdge(kept, extractor.recipe().signal()).stream(),
                        unusedEpochs(kept, extractor.recipe().signal()).stream()))
            .distinct()
            .filter(note -> !kept.notes().contains(note))
            .toList();
    Remarks.tell(lowered, workspace);
    if (extractors.stream().anyMatch(extractor -> extractor.recipe().signal().trials().aligned())) {
      checkAlignment(kept, workspace);
    }
    return with(kept.noting(lowered).withRuns());
  }

  /**
   * Alignment gives every subject the same mean covariance. So it erases what sets subjects apart,
   * and moves each subject's classes by their shares of that subject's signal.
   */
  private static void checkAlignment(Cohort cohort, Listener listener) {
    List<String> classes = cohort.classes();
    Map<String, double[]> shares = new LinkedHashMap<>();
    for (CohortEntry entry : cohort.entries()) {
      Trials trials = entry.header().trials();
      double[] own =
          shares.computeIfAbsent(entry.id().subject(), subject -> new double[classes.size()]);
      for (int t = 0; t < trials.all().size(); t++) {
        own[classes.indexOf(entry.label(trials.get(t)))] +=
            Math.min(trials.seconds(t), entry.header().seconds());
      }
    }
    shares.replaceAll((subject, seconds) -> MathArrays.normalizeArray(seconds, 1));
    if (classes.size() > 1
        && shares.values().stream().allMatch(own -> MathEx.max(own) > 1 - 1e-9)) {
      throw new BadInputException(
          cohort.source(),
          "each subject has one class, so aligning by subject would erase the difference between"
              + " the classes",
          "remove align, or let --events give the classes");
    }
    double[] usual = Model.mean(List.copyOf(shares.values()));
    shares.values().removeIf(own -> MathArrays.distanceInf(own, usual) <= ALIGNABLE);
    if (!shares.isEmpty()) {
      listener.warn(
          Text.format(
              "Alignment assumes that all subjects have the same mix of classes. In these, a"
                  + " class's share is over %.0f points from the mean, so it hides part of the"
                  + " effect: %s.",
              100 * ALIGNABLE, Text.some(shares.keySet())));
    }
  }

  /**
   * What to say if the signal comes in epochs, and the segments leave over a quarter of them out.
   */
  private static Optional<String> unusedEpochs(Cohort cohort, SignalOptions signal) {
    Header header = cohort.entries().get(0).header();
    int[] edges = signal.cleaning().crop().edges(header);
    if (edges.length <= 3 || !header.trials().chosen().isEmpty()) {
      return Optional.empty();
    }
    BitSet used = new BitSet();
    new Segmenter(header, 1, signal)
        .segments()
        .forEach(segment -> used.set(segment.span().from(), segment.span().to()));
    double unused = 1 - (double) used.cardinality() / (edges[edges.length - 1] - edges[0]);
    return Optional.of(
            Remarks.warning(
                Text.format(
                    "Segments of %s s leave %.0f%% of the epochs of %s unused. --segment whole, or"
                        + " 'segment: whole' in a config, takes each epoch as it is.",
                    Text.number(signal.segment()),
                    100 * unused,
                    cohort.entries().get(0).id().name())))
        .filter(remark -> unused > 0.25);
  }

  /**
   * What to say if a rate is too low for the default band. Edges that differ could sort classes.
   */
  private static Optional<String> loweredEdge(Cohort cohort, SignalOptions signal) {
    DoubleSummaryStatistics edges =
        cohort.entries().stream()
            .mapToDouble(entry -> signal.highAt(entry.header().rate()))
            .summaryStatistics();
    boolean same = edges.getMin() == edges.getMax();
    Guess guess =
        new Guess(
            "The band's upper edge is lowered to "
                + Text.number(edges.getMin())
                + " Hz"
                + (same ? "" : " in some recordings"),
            "the sampling rate cannot hold " + Text.number(signal.high()) + " Hz",
            "--band, or set the config's signal.band",
            same);
    return Optional.of(guess.remark()).filter(remark -> edges.getMin() < signal.high());
  }

  /**
   * Share {@code index} of {@code count}, counted from 1. Each recording, largest first, goes to
   * the lightest share.
   */
  public CheckedCohort shard(int index, int count) {
    PriorityQueue<long[]> shares =
        new PriorityQueue<>(
            Comparator.<long[]>comparingLong(share -> share[0])
                .thenComparingLong(share -> share[1]));
    IntStream.rangeClosed(1, Math.min(count, entries().size()))
        .forEach(number -> shares.add(new long[] {0, number}));
    Set<CohortEntry> mine = new HashSet<>();
    for (CohortEntry entry :
        entries().stream()
            .sorted(
                Comparator.<CohortEntry>comparingInt(each -> -each.header().samples())
                    .thenComparing(each -> each.id().name()))
            .toList()) {
      long[] lightest = shares.remove();
      if (lightest[1] == index) {
        mine.add(entry);
      }
      shares.add(new long[] {lightest[0] + entry.header().samples(), lightest[1]});
    }
    return with(cohort.with(entries().stream().filter(mine::contains).toList()));
  }
}
