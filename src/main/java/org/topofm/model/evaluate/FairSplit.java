package org.topofm.model.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.design.Row;

/**
 * The one checker of splits, outer and inner. It holds every rule from which a protocol is not
 * exempt.
 */
public record FairSplit(Design design, Protocol protocol, Set<Rule> exemptions) {
  /** What keeps a test row unseen, and what a result has to say where it is broken. */
  public enum Rule {
    /** A subject's rows share a fold. */
    SUBJECT("a subject is on both sides of a split"),
    /** So do the copies of a recording. */
    COPIES("copies of a recording lie on both sides"),
    /** Training rows that overlap a test window are purged. */
    OVERLAP("overlapping segments share samples across the split"),
    /** What tuned weights or stored norms saw is never tested. */
    FITTED_EARLIER("weights were fine-tuned, or norms fitted, on test subjects");

    private final String flaw;

    Rule(String flaw) {
      this.flaw = flaw;
    }
  }

  public FairSplit(Design design, Protocol protocol) {
    this(design, protocol, protocol.exemptions(design.level()));
  }

  /** Those of {@code candidates} that may train a model which is tested on {@code tested}. */
  int[] training(int[] candidates, int[] tested) {
    IntPredicate barred = row -> Arrays.binarySearch(tested, row) >= 0;
    for (Rule rule : EnumSet.of(Rule.SUBJECT, Rule.COPIES, Rule.OVERLAP)) {
      barred = exemptions.contains(rule) ? barred : barred.or(breaks(rule, tested));
    }
    String subject = design.member(tested[0]).subject();
    return Arrays.stream(candidates)
        .filter(row -> !protocol.ownModels() || design.member(row).subject().equals(subject))
        .filter(barred.negate())
        .toArray();
  }

  /** Refuses to test subjects whom weights or norms know. */
  void requireUnseen(int[] tested) {
    for (Design.Earlier earlier : design.earlier()) {
      List<String> seen =
          Arrays.stream(tested)
              .mapToObj(design::member)
              .filter(earlier::saw)
              .map(Member::subject)
              .distinct()
              .toList();
      if (!seen.isEmpty() && !exemptions.contains(Rule.FITTED_EARLIER)) {
        throw new BadInputException(
            earlier.file(),
            Text.format(
                "its %s on %s, whom %s would score as unseen",
                earlier.made(), Text.some(seen), protocol.name()),
            "score other subjects, or fit inside each fold, as the configs finetune-study and"
                + " compact-maps do. Other people with the same names pass with --namesakes"
                + " different");
      }
    }
  }

  /**
   * Why the scores of some splits do not hold for new subjects, in clauses. Each warning that they
   * need is given to {@code listener}.
   */
  public String flaws(List<Split> splits, Listener listener) {
    List<String> flaws = new ArrayList<>();
    if (protocol.leaky()) {
      flaws.add("channels and features were chosen on all data, test subjects included");
    }
    if (exemptions.contains(Rule.SUBJECT)) {
      flaws.add(protocol.ownModels() ? "each model is its subject's own" : Rule.SUBJECT.flaw);
    }
    if (design.level() == Level.TRIAL && protocol.held(Level.TRIAL) == Level.SEGMENT) {
      flaws.add("so are the segments of a trial");
    }
    List<Rule> broken =
        exemptions.stream()
            .filter(rule -> rule != Rule.SUBJECT)
            .filter(
                rule ->
                    splits.stream()
                        .anyMatch(
                            split ->
                                Arrays.stream(split.train()).anyMatch(breaks(rule, split.test()))))
            .toList();
    broken.forEach(rule -> flaws.add(rule.flaw));
    String text = String.join("; ", flaws);
    if (protocol.leaky() || !broken.isEmpty()) {
      listener.warn("Under " + protocol.name() + ", " + text + ". Those scores flatter.");
    }
    return text;
  }

  /**
   * The share of some splits' training rows that were purged, as they overlap or copy a test row.
   */
  public double purged(List<Split> splits) {
    Set<Rule> unpurged = EnumSet.of(Rule.COPIES, Rule.OVERLAP);
    unpurged.addAll(exemptions);
    FairSplit lenient = new FairSplit(design, protocol, unpurged);
    return 1
        - splits.stream().mapToDouble(split -> split.train().length).sum()
            / splits.stream()
                .mapToDouble(split -> lenient.training(design.internal(), split.test()).length)
                .sum();
  }

  /** Whether a rule is broken by training on a row. */
  private IntPredicate breaks(Rule rule, int[] tested) {
    List<Row> rows = Arrays.stream(tested).mapToObj(design.rows()::get).toList();
    Map<Integer, Member> members = new HashMap<>();
    rows.forEach(row -> members.put(row.member().number(), row.member()));
    return switch (rule) {
      case SUBJECT -> {
        Set<Integer> groups =
            members.values().stream().map(Member::group).collect(Collectors.toSet());
        yield row -> groups.contains(design.member(row).group());
      }
      case COPIES -> {
        Map<Integer, List<Member>> copies =
            Groups.inOrder(List.copyOf(members.values()), Member::original);
        yield row ->
            copies.getOrDefault(design.member(row).original(), List.of()).stream()
                .anyMatch(copy -> copy.number() != design.member(row).number());
      }
      case OVERLAP -> overlaps(rows);
      case FITTED_EARLIER -> {
        boolean seen =
            design.earlier().stream()
                .anyMatch(earlier -> members.values().stream().anyMatch(earlier::saw));
        yield row -> seen;
      }
    };
  }

  private IntPredicate overlaps(List<Row> tested) {
    // For each recording and each start of a window, the furthest end of those that start by then.
    Map<Integer, NavigableMap<Integer, Integer>> reach = new HashMap<>();
    for (Row row :
        tested.stream().sorted(Comparator.comparingInt(each -> each.span().from())).toList()) {
      NavigableMap<Integer, Integer> ends =
          reach.computeIfAbsent(row.member().number(), member -> new TreeMap<>());
      ends.put(
          row.span().from(),
          Math.max(row.span().to(), ends.isEmpty() ? 0 : ends.lastEntry().getValue()));
    }
    return number -> {
      Row row = design.rows().get(number);
      Map.Entry<Integer, Integer> last =
          reach
              .getOrDefault(row.member().number(), Collections.emptyNavigableMap())
              .lowerEntry(row.span().to());
      return last != null && last.getValue() > row.span().from();
    };
  }
}
