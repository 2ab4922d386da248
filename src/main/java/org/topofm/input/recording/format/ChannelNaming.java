package org.topofm.input.recording.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/** Decides what each channel of a file is, where it lies, and whether the analysis uses it. */
record ChannelNaming(Path file, RawRecording raw, ReadOptions.Naming given) {
  /** A cap's own numbering, such as E1 to E128, has at least this many channels. */
  private static final int SERIES = 4;

  /**
   * One or two series beside a named montage have this many, as fewer are the amplifier's spare
   * inputs.
   */
  private static final int SERIES_BESIDE_NAMES = 16;

  /** Nihon Kohden's spare inputs, however many there are. */
  private static final Pattern SPARE = Pattern.compile("(?i)X\\d+");

  /** A label that gives the kind of its signal. Where some do, the others are of other kinds. */
  private static final Pattern CALLED_EEG = Pattern.compile("(?i)eeg(?![a-z]).*");

  /** A cap's own labels, of one run or of several: E12, LA3 or 3LA. */
  private static final Pattern NUMBERED = Pattern.compile("\\D*\\d+|\\d+\\p{L}{1,2}");

  private static final String NOT_EEG = "not EEG";
  private static final String REFERENCE = "reference";
  private static final String NOT_CHOSEN = "not in --channels";

  List<Channel> channels() {
    Set<String> chosen = keys(given.channels());
    boolean choosing = !chosen.isEmpty() && ownKeys().containsAll(chosen);
    List<String> labels = chosen.isEmpty() || choosing ? raw.labels : renamed();
    if (labels.isEmpty()) {
      labels = IntStream.rangeClosed(1, raw.channels).mapToObj(i -> "ch" + i).toList();
      raw.notes.add(
          "The file names no channels, so they are numbered; maps need --channels with their names"
              + " in order.");
    }
    List<Optional<String>> electrodes = electrodes(labels);
    long named = electrodes.stream().filter(Optional::isPresent).count();
    Map<String, List<String>> series =
        Groups.inOrder(
            labels.stream().filter(label -> label.matches("\\D*\\d+")).toList(),
            ChannelNaming::series);
    Set<String> numbered =
        labels.stream()
            .filter(label -> NUMBERED.matcher(label).matches() && !Electrodes.auxiliary(label))
            .filter(
                label ->
                    Electrodes.resolve(label).isEmpty()
                        && (named == 0 || !SPARE.matcher(label).matches()))
            .collect(Collectors.toSet());
    boolean inputs =
        named > 1 && numbered.stream().map(ChannelNaming::series).distinct().count() < 3;
    boolean cap = numbered.size() >= Math.max(inputs ? SERIES_BESIDE_NAMES : SERIES, named + 1);
    boolean typed = named == 0 && labels.stream().anyMatch(CALLED_EEG.asMatchPredicate());
    Set<String> placed = keys(List.copyOf(measured().keySet()));
    Set<String> excluded = keys(given.exclude());
    Set<String> taken = new HashSet<>();
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < labels.size(); c++) {
      String label = labels.get(c);
      String electrode = electrodes.get(c).orElse(null);
      boolean ofCap = placed.contains(key(label)) || (cap && numbered.contains(label));
      boolean sensor =
          Electrodes.auxiliary(label)
              || (named > 0 && SPARE.matcher(label).matches() && !ofCap)
              || (typed
                  && !CALLED_EEG.matcher(label).matches()
                  && !Electrodes.bipolar(label)
                  && !placed.contains(key(label)));
      if (named == 0 && Collections.frequency(labels, label) > 1) {
        label += "-" + Collections.frequency(labels.subList(0, c), label);
      }
      List<String> spellings = List.of(key(label), key(electrode != null ? electrode : label));
      String reason = null;
      if (!Collections.disjoint(excluded, spellings) || raw.badChannels.contains(c)) {
        reason = Channel.MARKED_BAD;
      } else if (choosing) {
        reason = Collections.disjoint(chosen, spellings) ? NOT_CHOSEN : null;
      } else if (raw.auxiliary.contains(c) || (electrode == null && !raw.onlyEeg && sensor)) {
        reason = NOT_EEG;
      } else if (electrode == null
          && named > 0
          && Electrodes.earOrMastoid(label)
          && series.getOrDefault(series(label), List.of()).size() < SERIES) {
        reason = REFERENCE;
      } else if (electrode == null && named > 0 && !ofCap) {
        reason = "not a single 10-5 electrode";
      }
      if (reason == null && !taken.add(electrode != null ? electrode : label)) {
        reason = "repeats an earlier channel";
      }
      channels.add(new Channel(label, electrode, reason));
    }
    warnOfLosses(channels, excluded);
    return channels;
  }

  /** Warns if over a quarter of what may be EEG is left out, and nobody asked for that. */
  private void warnOfLosses(List<Channel> channels, Set<String> excluded) {
    List<Channel> likely =
        channels.stream()
            .filter(each -> !Arrays.asList(NOT_EEG, REFERENCE, NOT_CHOSEN).contains(each.leftOut()))
            .filter(each -> !excluded.contains(key(each.name())))
            .toList();
    List<String> lost =
        likely.stream().filter(each -> each.leftOut() != null).map(Channel::label).toList();
    if (4 * lost.size() > likely.size()) {
      raw.notes.add(
          Guess.unconfirmed(
                  Text.format(
                      "%d of %d channels that may be EEG are left out (%s)",
                      lost.size(), likely.size(), Text.some(lost)),
                  "they are marked as bad, repeated, or name no single electrode",
                  "--channels or --names")
              .remark());
    }
  }

  /** The measured places under the channels' names. The user's may cover absent channels too. */
  Map<String, Position> positions(List<Channel> channels) {
    raw.notes.addAll(given.positions().notes());
    Map<String, Position> byKey = new HashMap<>();
    Map<String, Position> places = new TreeMap<>();
    measured().forEach((label, place) -> byKey.put(key(label), place));
    given
        .positions()
        .places()
        .forEach((label, place) -> places.put(Electrodes.canonical(label), place));
    for (int c = 0; c < channels.size(); c++) {
      // The file's own places go by its own labels, whatever --channels calls them.
      String label =
          given.positions().places().isEmpty() && !raw.labels.isEmpty()
              ? raw.labels.get(c)
              : channels.get(c).label();
      Position place = byKey.getOrDefault(key(label), byKey.get(key(channels.get(c).name())));
      if (place != null && place.known()) {
        places.put(channels.get(c).name(), place);
      }
    }
    if (!given.positions().places().isEmpty()
        && channels.stream().map(Channel::name).noneMatch(places::containsKey)) {
      raw.notes.add(
          Remarks.warning(
              "No name among the given positions is a channel's, so they are not used."));
    }
    return places;
  }

  private Map<String, Position> measured() {
    Map<String, Position> all =
        new HashMap<>(
            given.positions().places().isEmpty() ? raw.positions : given.positions().places());
    all.values().removeIf(place -> !place.known());
    return all;
  }

  private List<Optional<String>> electrodes(List<String> labels) {
    List<Optional<String>> resolved = Electrodes.resolveAll(labels);
    return IntStream.range(0, labels.size())
        .mapToObj(
            c ->
                Optional.ofNullable(given.names().get(Text.lower(labels.get(c))))
                    .or(() -> resolved.get(c)))
        .toList();
  }

  private Set<String> ownKeys() {
    return keys(
        Stream.concat(
                raw.labels.stream(), electrodes(raw.labels).stream().flatMap(Optional::stream))
            .toList());
  }

  private List<String> renamed() {
    List<String> names = given.channels();
    if (names.size() != raw.channels) {
      String stored = raw.labels.isEmpty() ? "" : " (" + Text.some(raw.labels) + ")";
      throw new BadInputException(
          file,
          "it has " + raw.channels + " channels" + stored + ", but " + names.size() + " are named",
          "give --channels one name for each channel, in the file's order"
              + (stored.isEmpty()
                  ? "; --exclude then leaves some out"
                  : ", or only names that the file has"));
    }
    if (keys(names).size() < names.size()) {
      throw new BadInputException(
          file, "--channels names one electrode twice", "give each channel its own name");
    }
    if (raw.labels.stream().anyMatch(label -> Electrodes.resolve(label).isPresent())) {
      raw.notes.add(
          "--channels renames the file's channels by position; it called them "
              + Text.some(raw.labels)
              + ".");
    }
    return names;
  }

  private static String series(String label) {
    return label.replaceFirst("\\d+$", "#");
  }

  private Set<String> keys(List<String> names) {
    return names.stream().map(this::key).collect(Collectors.toSet());
  }

  private String key(String label) {
    return Text.lower(given.names().getOrDefault(Text.lower(label), Electrodes.canonical(label)));
  }
}
