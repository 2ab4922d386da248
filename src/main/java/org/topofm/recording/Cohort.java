package org.topofm.recording;
import java.util.ArrayList;
import org.topofm.core.BadInputException;
import java.util.function.BiFunction;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.topofm.core.Text;
import java.util.TreeSet;

/**
 * The recordings that a command works on.
 *
 * @param problems one message for each file that could not be used
 * @param notes what was assumed, each said once
 */
public record Cohort(String source, List<Entry> entries, List<String> problems, List<String> notes) {
  /** The class names in alphabetical order. */
  public List<String> classes() { return entries.stream().map(entry -> entry.id().label()).distinct().sorted().toList(); }

  public List<String> subjects() { return entries.stream().map(entry -> entry.id().subject()).distinct().toList(); }

  /** Stops with every problem at once, unless they may be skipped and a recording is left. */
  public Cohort checked(boolean skipBad) {
    if (!problems.isEmpty() && (!skipBad || entries.isEmpty()))
      {throw new BadInputException(problems, entries.isEmpty() ? "No usable recording is left." : problems.size() + " of " + (problems.size() + entries.size()) + " recordings cannot be used. Repair them, or pass --skip-bad to go on without them.");}
    return this;
  }

  /** Moves each entry that fails {@code check} to the problems. */
  public Cohort filtered(Consumer<Entry> check) {
    List<Entry> kept = new ArrayList<>();
    List<String> all = new ArrayList<>(problems);
    for (Entry entry : entries) {
      try { check.accept(entry); kept.add(entry); } catch (BadInputException e) { all.add(String.valueOf(e.getMessage())); }
    }
    return new Cohort(source, kept, all, notes);
  }

  /** The channels of every recording. With {@code cut}, those that they share; otherwise they must agree. */
  public List<String> channels(boolean cut) {
    if (!cut) {requireAgreement(entry -> new TreeSet<>(entry.header().used()), Cohort::difference, "channels", "pass --shared-channels to use those that all have, or correct these files");}
    List<String> shared = new ArrayList<>(entries.get(0).header().used());
    entries.forEach(entry -> shared.retainAll(entry.header().used()));
    if (shared.isEmpty()) {throw new BadInputException(source, "no EEG channel is in every recording", "see the channels with 'topofm inspect', and name them with --channels or --names");}
    return shared;
  }

  public void requireOneRate() {
    requireAgreement(entry -> Text.number(entry.header().rate()), (usual, odd) -> odd + " Hz, not " + usual, "rate", "pass --resample HZ to bring them to one rate");
  }

  private <T> void requireAgreement(Function<Entry, T> property, BiFunction<T, T, String> describe, String what, String fix) {
    Map<T, List<Entry>> groups = entries.stream().collect(Collectors.groupingBy(property, LinkedHashMap::new, Collectors.toList()));
    if (groups.size() > 1) {
      T usual = Collections.max(groups.entrySet(), Comparator.comparingInt(group -> group.getValue().size())).getKey();
      String odd = entries.stream().filter(entry -> !property.apply(entry).equals(usual))
          .map(entry -> "\n  " + entry.source() + ": " + describe.apply(usual, property.apply(entry))).collect(Collectors.joining());
      throw new BadInputException(source, "the recordings differ in " + what + ":" + odd, fix);
    }
  }

  private static String difference(Set<String> usual, Set<String> odd) {
    List<String> lacks = usual.stream().filter(name -> !odd.contains(name)).toList();
    List<String> adds = odd.stream().filter(name -> !usual.contains(name)).toList();
    return odd.size() + " channels, not " + usual.size() + (lacks.isEmpty() ? "" : "; lacks " + Text.some(lacks)) + (adds.isEmpty() ? "" : "; adds " + Text.some(adds));
  }
}
