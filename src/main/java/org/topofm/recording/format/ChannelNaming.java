package org.topofm.recording.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.montage.Electrodes;
import org.topofm.recording.Channel;
import org.topofm.recording.RawRecording;
import org.topofm.recording.ReadOptions;

/** Decides what each channel of a file is, and whether the analysis uses it. */
final class ChannelNaming {
  private ChannelNaming() {}

  static List<Channel> resolve(Path file, RawRecording raw, ReadOptions options) {
    List<String> given = options.channels();
    Set<String> own =
        raw.labels.stream().map(label -> key(label, options)).collect(Collectors.toSet());
    boolean choosing =
        !given.isEmpty() && given.stream().allMatch(name -> own.contains(key(name, options)));
    List<String> labels = given.isEmpty() || choosing ? raw.labels : renamed(file, raw, options);
    if (labels.isEmpty()) {
      labels = IntStream.rangeClosed(1, raw.channels).mapToObj(i -> "ch" + i).toList();
      raw.notes.add(
          "The file names no channels, so they are numbered; maps need --channels with their names"
              + " in order.");
    }
    // BioSemi numbers its banks A1..A32, B1.., C1..; C3 or F4 there is not the 10-10 position.
    boolean banks = labels.containsAll(List.of("A3", "A4", "B1", "B2"));
    List<Optional<String>> electrodes =
        labels.stream()
            .map(
                label ->
                    Optional.ofNullable(options.names().get(Text.lower(label)))
                        .or(() -> banks ? Optional.empty() : Electrodes.resolve(label)))
            .toList();
    boolean anyElectrode = electrodes.stream().anyMatch(Optional::isPresent);
    Set<String> chosen = keys(given, options);
    Set<String> excluded = keys(options.exclude(), options);
    Set<String> taken = new HashSet<>();
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < labels.size(); c++) {
      String label = labels.get(c);
      String electrode = electrodes.get(c).orElse(null);
      if (!anyElectrode && Collections.frequency(labels, label) > 1) {
        label += "-" + Collections.frequency(labels.subList(0, c), label);
      }
      String key = key(label, options);
      String reason = null;
      if (excluded.contains(key)) {
        reason = "excluded or marked bad";
      } else if (choosing) {
        reason = chosen.contains(key) ? null : "not in --channels";
      } else if (raw.auxiliary.contains(c) || (electrode == null && Electrodes.auxiliary(label))) {
        reason = "not EEG";
      } else if (electrode == null && anyElectrode) {
        reason = Electrodes.earOrMastoid(label) ? "reference" : "not a single 10-10 electrode";
      }
      if (reason == null && !taken.add(electrode != null ? electrode : label)) {
        reason = "repeats an earlier channel";
      }
      channels.add(new Channel(label, electrode, reason));
    }
    return channels;
  }

  private static List<String> renamed(Path file, RawRecording raw, ReadOptions options) {
    List<String> given = options.channels();
    if (given.size() != raw.channels) {
      String own = raw.labels.isEmpty() ? "" : " (" + Text.some(raw.labels) + ")";
      throw new BadInputException(
          file,
          "it has " + raw.channels + " channels" + own + ", but " + given.size() + " are named",
          "give --channels one name for each channel, in the file's order"
              + (own.isEmpty()
                  ? "; --exclude then leaves some out"
                  : ", or only names that the file has"));
    }
    if (keys(given, options).size() < given.size()) {
      throw new BadInputException(
          file, "--channels names one electrode twice", "give each channel its own name");
    }
    List<String> known =
        raw.labels.stream().flatMap(label -> Electrodes.resolve(label).stream()).toList();
    if (!known.isEmpty()) {
      raw.notes.add(
          "--channels renames the file's channels by position; it called them "
              + Text.some(raw.labels)
              + ".");
    }
    return given;
  }

  private static Set<String> keys(List<String> names, ReadOptions options) {
    return names.stream().map(name -> key(name, options)).collect(Collectors.toSet());
  }

  private static String key(String label, ReadOptions options) {
    return Text.lower(options.names().getOrDefault(Text.lower(label), Electrodes.canonical(label)));
  }
}
