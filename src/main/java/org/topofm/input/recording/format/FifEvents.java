package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.RawRecording;

/** The events of FIF files: annotations, the list of some epochs, and a {@code -eve.fif}. */
final class FifEvents {
  // Blocks.
  private static final int EVENTS = 361;
  private static final int ANNOTATIONS = 3810;

  // Kinds of tag.
  private static final int COMMENT = 206;
  private static final int LIST = 3561;
  private static final int ONSETS = 3568;
  private static final int ENDS = 3569;

  private FifEvents() {}

  /**
   * Adds a raw recording's annotations, and the events of a file beside it. Both count from the
   * start of the acquisition, which lies {@code first} samples before that of a cropped recording.
   */
  static void addTo(RawRecording raw, FifTags fif, double first) throws IOException {
    double[] onsets = fif.numbers(ANNOTATIONS, ONSETS);
    double[] ends = fif.numbers(ANNOTATIONS, ENDS);
    List<String> texts = List.of(String.join(":", fif.texts(ANNOTATIONS, COMMENT)).split(":", -1));
    for (int i = 0; i < Math.min(texts.size(), Math.min(onsets.length, ends.length)); i++) {
      raw.annotate(
          new Event(
              texts.get(i).replace("{COLON}", ":"),
              onsets[i] - first / raw.rate,
              ends[i] - onsets[i]));
    }
    String stem = Text.stem(fif.file());
    Stream.of(stem, stem.replaceFirst("[_-]?(raw|eeg)$", ""))
        .flatMap(name -> Stream.of(name + "-eve.fif", name + "_eve.fif"))
        .map(fif.file()::resolveSibling)
        .filter(Files::isRegularFile)
        .findFirst()
        .ifPresent(file -> raw.moreEvents.add(() -> ofFile(file, first, raw.rate)));
  }

  private static Events ofFile(Path file, double first, double rate) {
    try {
      return Events.of(
          listed(FifTags.read(file)).stream()
              .map(each -> new Event(each.name, (each.sample - first) / rate, 0))
              .toList());
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /**
   * An event for each epoch, which lasts to the epoch's end.
   *
   * @param epochs by their first sample
   * @param first an epoch's first sample, counted from its event
   */
  static List<Event> ofEpochs(
      List<FifTags> parts, Map<Integer, FifSamples.Piece> epochs, double first, double rate)
      throws IOException {
    List<Listed> all = new ArrayList<>();
    for (FifTags part : parts) {
      all.addAll(listed(part));
    }
    List<Event> events = new ArrayList<>();
    if (all.size() == epochs.size()) {
      epochs.forEach(
          (start, epoch) ->
              events.add(
                  new Event(
                      all.get(events.size()).name,
                      (start - first) / rate,
                      Math.max(0, epoch.length() + first) / rate)));
    }
    return events;
  }

  private record Listed(String name, double sample) {}

  /**
   * A list has a sample, the code before and the code for each event. A comment may name the codes.
   */
  private static List<Listed> listed(FifTags fif) throws IOException {
    Map<String, String> names = new HashMap<>();
    for (String pair : Text.split(String.join(";", fif.texts(EVENTS, COMMENT)), ";")) {
      int colon = pair.lastIndexOf(':');
      names.put(pair.substring(colon + 1), pair.substring(0, Math.max(0, colon)));
    }
    double[] list = fif.numbers(EVENTS, LIST);
    List<Listed> events = new ArrayList<>();
    for (int at = 0; at + 2 < list.length; at += 3) {
      String code = String.valueOf((long) list[at + 2]);
      events.add(new Listed(names.getOrDefault(code, code), list[at]));
    }
    return events;
  }
}
