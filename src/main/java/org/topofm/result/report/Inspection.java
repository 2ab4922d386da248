package org.topofm.result.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.ChannelSummary;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventNames;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;

/** What {@code inspect} shows of a cohort: a summary of every channel of every recording. */
public record Inspection(
    Cohort cohort, List<List<ChannelSummary>> summaries, List<EventSummary> events) {
  public static Inspection of(Cohort cohort, Workers workers) {
    List<Map.Entry<List<ChannelSummary>, Events>> all =
        workers.map(
            cohort.entries().size(),
            e -> {
              Recording recording = cohort.entries().get(e).open();
              int[] channels = IntStream.range(0, recording.header().channels().size()).toArray();
              return Map.entry(ChannelSummary.of(recording, channels), recording.events().get());
            });
    UnaryOperator<Event> named =
        EventNames.agreed(all.stream().flatMap(each -> each.getValue().all().stream()));
    return new Inspection(
        cohort,
        all.stream().map(Map.Entry::getKey).toList(),
        all.stream().map(each -> EventSummary.of(each.getValue().map(named))).toList());
  }

  /** The events of all the recordings. */
  public EventSummary allEvents() {
    return EventSummary.joined(events);
  }

  public Map<String, Object> recordingJson(int e) {
    CohortEntry entry = cohort.entries().get(e);
    Header header = entry.header();
    List<Map<String, @Nullable Object>> channels = new ArrayList<>();
    for (Channel channel : header.channels()) {
      ChannelSummary summary = summaries.get(e).get(channels.size());
      Map<String, @Nullable Object> described = new HashMap<>();
      described.putAll(Map.of("label", channel.label(), "missing", summary.missing()));
      described.putAll(Map.of("flat", summary.flat(), "clipped", summary.clipped() > 0));
      described.put("electrode", channel.electrode());
      described.put("leftOut", channel.leftOut());
      described.put("mean", Double.isFinite(summary.mean()) ? summary.mean() : null);
      described.put("std", Double.isFinite(summary.std()) ? summary.std() : null);
      channels.add(described);
    }
    Map<String, Object> fields = entry.describe();
    fields.putAll(Map.of("seconds", header.seconds(), "gaps", header.edges().length - 2));
    fields.putAll(Map.of("channels", channels, "events", events.get(e).kinds()));
    return fields;
  }

  public Map<String, Object> cohortJson() {
    return Map.of(
        "classes",
        cohort.subjectsByClass(),
        "subjects",
        cohort.subjects().size(),
        "recordings",
        IntStream.range(0, summaries.size()).mapToObj(this::recordingJson).toList(),
        "unreadable",
        cohort.problems(),
        "mismatches",
        mismatches(),
        "notes",
        cohort.notes(),
        "events",
        allEvents().kinds());
  }

  public List<String> recordingLines() {
    Header header = cohort.entries().get(0).header();
    List<String> lines = new ArrayList<>();
    lines.add(
        Text.format(
            "%d channels, %d samples at %s Hz (%.1f s), %d gaps",
            header.channels().size(),
            header.samples(),
            Text.number(header.rate()),
            header.seconds(),
            header.edges().length - 2));
    lines.add(Text.format("%-18s %-9s %12s %12s", "label", "electrode", "mean", "std"));
    for (int c = 0; c < header.channels().size(); c++) {
      Channel channel = header.channels().get(c);
      ChannelSummary summary = summaries.get(0).get(c);
      String electrode = Objects.requireNonNullElse(channel.electrode(), "-");
      String levels = Text.format("%12.4f %12.4f", summary.mean(), summary.std());
      String note = channel.leftOut() != null ? "left out: " + channel.leftOut() : fault(summary);
      String line = Text.format("%-18s %-9s %s  %s", channel.label(), electrode, levels, note);
      lines.add(line.stripTrailing());
    }
    return lines;
  }

  public List<String> cohortLines() {
    List<CohortEntry> entries = cohort.entries();
    String layout =
        width(RecordingId::name)
            + width(RecordingId::subject)
            + width(RecordingId::label)
            + width(RecordingId::batch);
    String numbers = "%8s  %8s  %8s  %s";
    List<String> lines = new ArrayList<>();
    lines.add(
        Text.format(layout, "recording", "subject", "class", "batch")
            + Text.format(numbers, "rate", "seconds", "channels", "faults"));
    for (int e = 0; e < entries.size(); e++) {
      Header header = entries.get(e).header();
      RecordingId id = entries.get(e).id();
      String names = Text.format(layout, id.name(), id.subject(), id.label(), id.batch());
      String rate = Text.number(header.rate());
      String length = Text.format("%.1f", header.seconds());
      String faults = Text.some(faults(header, summaries.get(e)));
      lines.add(
          names + Text.format(numbers, rate, length, header.used().size(), faults).stripTrailing());
    }
    DoubleSummaryStatistics seconds =
        entries.stream().mapToDouble(entry -> entry.header().seconds()).summaryStatistics();
    lines.add("");
    lines.add(
        Text.format(
            "%d recordings of %d subjects, %.1f to %.1f s each, %.2f h in all",
            entries.size(),
            cohort.subjects().size(),
            seconds.getMin(),
            seconds.getMax(),
            seconds.getSum() / 3600));
    lines.add("Subjects by class: " + counts(cohort.subjectsByClass()));
    Map<String, Integer> trials = new TreeMap<>();
    entries.forEach(
        entry ->
            entry
                .header()
                .trials()
                .chosen()
                .forEach(trial -> trials.merge(entry.label(trial), 1, Integer::sum)));
    if (!trials.isEmpty()) {
      lines.add("Trials by class: " + counts(trials));
    }
    if (cohort.classes().size() > 1) {
      lines.add(cohort.scoring());
    }
    Stream<String> used = entries.stream().flatMap(entry -> entry.header().used().stream());
    lines.add("Channels used: " + String.join(" ", used.distinct().toList()));
    List<String> out =
        entries.stream()
            .flatMap(entry -> entry.header().channels().stream())
            .filter(channel -> channel.leftOut() != null)
            .map(channel -> channel.label() + " (" + channel.leftOut() + ")")
            .distinct()
            .toList();
    if (!out.isEmpty()) {
      lines.add("Channels left out: " + String.join(", ", out));
    }
    lines.addAll(mismatches());
    return lines;
  }

  private static String counts(Map<String, Integer> byClass) {
    return byClass.entrySet().stream()
        .map(each -> each.getKey() + " " + each.getValue())
        .collect(Collectors.joining(", "));
  }

  /** The format of a column that is as wide as its longest name. */
  private String width(Function<RecordingId, String> part) {
    IntStream lengths = cohort.entries().stream().mapToInt(each -> part.apply(each.id()).length());
    return "%-" + lengths.reduce(9, Math::max) + "s  ";
  }

  private static List<String> faults(Header header, List<ChannelSummary> channels) {
    List<String> faults = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      if (header.channels().get(c).leftOut() == null && !fault(channels.get(c)).isEmpty()) {
        faults.add(header.channels().get(c).name() + " " + fault(channels.get(c)));
      }
    }
    return faults;
  }

  /** What other commands would say about rates and channels that differ. */
  private List<String> mismatches() {
    List<String> found = new ArrayList<>();
    for (Runnable check : List.<Runnable>of(cohort::requireOneRate, () -> cohort.channels(false))) {
      try {
        check.run();
      } catch (BadInputException e) {
        found.add(String.valueOf(e.getMessage()));
      }
    }
    return found;
  }

  private static String fault(ChannelSummary summary) {
    return summary.flat()
        ? "flat"
        : summary.missing() > 0
            ? summary.missing() + " samples missing"
            : summary.clipped() > 0 ? "clipped" : "";
  }
}
