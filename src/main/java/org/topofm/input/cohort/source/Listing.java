package org.topofm.input.cohort.source;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Traits;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.TextRows;

/**
 * The files of a cohort and whose they are, before any is opened.
 *
 * @param problems one message for each archive that could not be listed
 */
public record Listing(List<Item> items, List<String> notes, List<String> problems) {
  Listing(List<Item> items, List<String> notes) {
    this(items, notes, List.of());
  }

  /**
   * One file, with the options that read it.
   *
   * @param epochs the numbers of its trials, where the file holds other people's or runs' too
   */
  public record Item(
      RecordingId id, Path file, ReadOptions options, Traits traits, List<Integer> epochs) {
    public Item(RecordingId id, Path file, ReadOptions options, Traits traits) {
      this(id, file, options, traits, List.of());
    }

    public Item(RecordingId id, Path file, ReadOptions options) {
      this(id, file, options, Traits.NONE);
    }

    Item with(RecordingId otherId, Traits otherTraits) {
      return new Item(otherId, file, options, otherTraits, epochs);
    }

    Item with(ReadOptions otherOptions) {
      return new Item(id, file, otherOptions, traits, epochs);
    }
  }

  List<RecordingId> ids() {
    return items.stream().map(Item::id).toList();
  }

  Listing noting(String more) {
    return new Listing(items, Stream.concat(notes.stream(), Stream.of(more)).toList());
  }

  /** Those of the classes that {@code --classes} keeps, under the names that it gives them. */
  Listing withClasses(LabelSource labels) {
    Map<String, String> kept =
        labels.kept(ids().stream().map(RecordingId::label).distinct().toList());
    Listing chosen =
        new Listing(
            items.stream()
                .filter(item -> kept.containsKey(item.id.label()))
                .map(
                    item ->
                        item.with(
                            item.id.labelled(requireNonNull(kept.get(item.id.label()))),
                            item.traits))
                .toList(),
            notes);
    return labels.classes().isEmpty()
        ? chosen
        : chosen.noting(
            Text.format("--classes keeps %d of %d recordings.", chosen.items.size(), items.size()));
  }

  /**
   * Without the covariates that are the class column again: under a class column's heading, each
   * value stands in one class.
   */
  Listing withoutClassColumns(LabelSource labels) {
    Predicate<String> headed =
        name ->
            ColumnNames.LABEL.contains(TextRows.key(name))
                || TextRows.key(name).equals(TextRows.key(labels.labelColumn()));
    Predicate<String> restates =
        name ->
            Groups.inOrder(items, item -> item.traits.facts().getOrDefault(name, ""))
                .entrySet()
                .stream()
                .allMatch(
                    same ->
                        CohortColumns.blank(same.getKey())
                            || same.getValue().stream()
                                    .map(item -> item.id.label())
                                    .distinct()
                                    .count()
                                == 1);
    List<String> columns =
        items.stream()
            .flatMap(item -> item.traits.facts().keySet().stream())
            .distinct()
            .filter(headed.and(restates))
            .toList();
    return new Listing(
        items.stream().map(item -> item.with(item.id, item.traits.without(columns))).toList(),
        notes);
  }

  /**
   * Gives files of one name different recording names, by adding as much of their folders as it
   * takes.
   */
  Listing withUniqueNames() {
    Map<String, List<Item>> byName =
        items.stream().collect(Collectors.groupingBy(item -> Text.lower(item.id().name())));
    List<Item> renamed = new ArrayList<>();
    for (Item item : items) {
      List<Item> rivals = requireNonNull(byName.get(Text.lower(item.id().name())));
      String name = item.id().name();
      for (int folders = 1; rivals.size() > 1; folders++) {
        int depth = folders;
        name = qualified(item, depth);
        if (rivals.stream().map(rival -> qualified(rival, depth)).distinct().count()
            == rivals.size()) {
          break;
        }
        if (depth > item.file().toAbsolutePath().getNameCount()) {
          name = qualified(item, 1) + "_" + Text.extension(item.file());
          break;
        }
      }
      RecordingId id = item.id();
      renamed.add(
          item.with(new RecordingId(name, id.subject(), id.label(), id.batch()), item.traits()));
    }
    return new Listing(renamed, notes);
  }

  private static String qualified(Item item, int folders) {
    StringBuilder name = new StringBuilder(item.id().name());
    Path folder = item.file().toAbsolutePath().normalize().getParent();
    for (int i = 0;
        i < folders && folder != null && folder.getFileName() != null;
        i++, folder = folder.getParent()) {
      name.insert(0, Found.folderName(folder.getFileName().toString()) + "_");
    }
    return name.toString();
  }
}
