package org.topofm.input.recording.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.io.Json;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.Span;

/** The events of FIF files: annotations, the list of some epochs, and a {@code -eve.fif}. */
final class FifEvents {
  // Blocks.
  private static final int EVENTS = 361;
  private static final int ANNOTATIONS = 3810;
  private static final int METADATA = 3811;

  // Kinds of tag.
  private static final int COMMENT = 206;
  private static final int LIST = 3561;
  private static final int ONSETS = 3568;
  private static final int ENDS = 3569;

  private FifEvents() {}

  /** Adds a raw recording's annotations, which count from the start of the acquisition. */
  static void addAnnotations(RawRecording raw, FifTags fif) throws IOException {
    double[] onsets = fif.numbers(ANNOTATIONS, ONSETS);
    double[] ends = fif.numbers(ANNOTATIONS, ENDS);
    List<String> texts = List.of(String.join(":", fif.texts(ANNOTATIONS, COMMENT)).split(":", -1));
    for (int i = 0; i < Math.min(texts.size(), Math.min(onsets.length, ends.length)); i++) {
      raw.annotate(
          new Event(
              texts.get(i).replace("{COLON}", ":"),
              onsets[i] - raw.firstSample / raw.rate,
              ends[i] - onsets[i]));
    }
  }

  /** The events of a {@code -eve.fif}, which count from the start of the acquisition too. */
  static Events ofFile(Path file, RawRecording raw) throws IOException {
    return Events.of(
        listed(FifTags.read(file)).stream()
            .map(each -> new Event(each.name, (each.sample - raw.firstSample) / raw.rate, 0))
            .toList());
  }

  /**
   * Adds the epochs, each with its event and its metadata.
   *
   * @param epochs by their first sample
   * @param first an epoch's first sample, counted from its event
   * @param acquired the rate at which the events' samples were counted
   */
  static void addEpochs(
      RawRecording raw,
      List<FifTags> parts,
      Map<Integer, FifSamples.Piece> epochs,
      double first,
      double acquired)
      throws IOException {
    List<Listed> all = new ArrayList<>();
    List<Map<String, String>> facts = new ArrayList<>();
    for (FifTags part : parts) {
      all.addAll(listed(part));
      facts.addAll(metadata(part));
    }
    // Epochs that were made from an array are only numbered, and joined ones may start again.
    boolean timed =
        IntStream.range(1, all.size()).allMatch(e -> all.get(e).sample > all.get(e - 1).sample + 1);
    int e = 0;
    for (Map.Entry<Integer, FifSamples.Piece> epoch : epochs.entrySet()) {
      Span span = new Span(epoch.getKey(), epoch.getKey() + epoch.getValue().length());
      if (all.size() == epochs.size()) {
        raw.epoch(
            span,
            -first,
            timed ? all.get(e).sample * raw.rate / acquired : Double.NaN,
            all.get(e).name,
            facts.size() == all.size() ? facts.get(e) : Map.of());
      } else {
        raw.epoch(span.from(), span.from());
      }
      e++;
    }
  }

  /** The rows of the epochs' data frame, without its index. */
  private static List<Map<String, String>> metadata(FifTags fif) throws IOException {
    List<Map<String, String>> rows = new ArrayList<>();
    for (String text : fif.texts(METADATA, COMMENT)) {
      for (JsonNode row : Json.parse(fif.file(), text, JsonNode.class)) {
        Map<String, String> cells = new TreeMap<>();
        row.properties().forEach(cell -> cells.put(cell.getKey(), cell.getValue().asText("")));
        cells.remove("index");
        rows.add(cells);
      }
    }
    return rows;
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
