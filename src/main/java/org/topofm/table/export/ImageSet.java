package org.topofm.table.export;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.io.Digest;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Seen;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.Namesakes;
import org.topofm.input.cohort.source.Subjects;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.map.topomap.Images;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Recipe;

/**
 * Image files, and whose they are: by a manifest, by the list of the folder that {@code maps}
 * wrote, or by the rules of recordings.
 *
 * @param origins those of the folders that {@code maps} wrote
 * @param byName whether a subject's name says who they are outside this set too
 */
public record ImageSet(Path source, List<Item> items, List<Origin> origins, boolean byName) {
  /**
   * One image.
   *
   * @param listed its cells in a {@link MapList}, by heading; none if it is in no list
   */
  public record Item(
      Path file,
      RecordingId id,
      String segment,
      ImageFolders.Part part,
      Map<String, String> listed) {
    /** Those of its recording if they are listed, and else its file's. */
    public List<String> digests() {
      return listed.isEmpty() ? List.of(Digest.of(file)) : Text.split(cell(MapList.DIGESTS), " ");
    }

    /**
     * A map's name gives its recording, which a manifest may assign to a subject of another name.
     */
    public List<String> names() {
      return listed.isEmpty() ? List.of(id.subject(), id.name()) : List.of(id.subject());
    }

    String cell(String heading) {
      return listed.getOrDefault(heading, "");
    }
  }

  /** The images that {@code path} is, lists or holds; empty if it is or holds recordings. */
  public static Optional<ImageSet> find(Path path, CohortOptions options, Listener listener) {
    boolean folder = Files.isDirectory(path);
    Map<Path, RecordingId> named = new LinkedHashMap<>();
    if (!folder && !isImage(path)) {
      CohortReader.list(path, options).items().stream()
          .filter(listed -> isImage(listed.file()))
          .forEach(listed -> named.put(listed.file(), listed.id()));
    }
    List<Path> files =
        folder
            ? ClassFolders.files(path, Images.EXTENSIONS)
            : isImage(path) ? List.of(path) : List.copyOf(named.keySet());
    // A plot beside recordings, or a table beside images, does not change what a folder is.
    List<String> recordings =
        Stream.concat(RecordingReader.extensions().stream(), Stream.of("gz", "zip")).toList();
    if (files.isEmpty()
        || (folder
            && MapList.in(path).isEmpty()
            && files.size() <= ClassFolders.files(path, recordings).size())) {
      return Optional.empty();
    }
    if (options.read().events().any()) {
      throw new BadInputException(
          "--events", "images have no events", "pass it to 'topofm maps', and not here");
    }
    Map<Path, Optional<MapList>> lists = new LinkedHashMap<>();
    List<Item> items = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    List<String> stale = new ArrayList<>();
    Path root = folder ? path : path.resolveSibling("");
    for (Path file : files) {
      Path full = file.toAbsolutePath().normalize();
      int depth = full.getNameCount();
      Optional<MapList> list =
          depth < 3
              ? Optional.empty()
              : lists.computeIfAbsent(full.resolve("../../..").normalize(), MapList::in);
      Map<String, String> cells =
          list.filter(each -> each.maps().contains(full.getName(depth - 3).toString()))
              .map(
                  each ->
                      each.rows()
                          .get(Text.composed(full.getName(depth - 2) + "/" + full.getFileName())))
              .orElse(Map.of());
      if (named.containsKey(file)) {
        items.add(
            new Item(
                file, requireNonNull(named.get(file)), "0", ImageFolders.Part.TRAINING, cells));
      } else if (!cells.isEmpty()) {
        items.add(listed(file, ImageFolders.Part.of(root, file), cells, options));
      } else if (list.isPresent()) {
        stale.add(root.relativize(file).toString());
      } else {
        others.add(file);
      }
    }
    if (!stale.isEmpty()) {
      listener.warn(
          "Passed over images that the list of their folder of maps does not have, such as those of"
              + " an earlier run with other settings: "
              + Text.some(stale)
              + ".");
    }
    List<Item> all = new ArrayList<>(named.isEmpty() ? chosen(items, options) : items);
    all.addAll(ImageFolders.list(root, others, options, listener));
    if (all.isEmpty()) {
      throw new BadInputException(
          path, "none of its images is left", "write the maps again, into an empty folder");
    }
    List<Origin> origins =
        lists.values().stream()
            .flatMap(Optional::stream)
            .map(MapList::origin)
            .flatMap(Optional::stream)
            .distinct()
            .toList();
    return Optional.of(
        new ImageSet(path, all, origins, options.namesakes() != Namesakes.DIFFERENT));
  }

  private static boolean isImage(Path file) {
    return Images.EXTENSIONS.contains(Text.extension(file));
  }

  private static Item listed(
      Path file, ImageFolders.Part part, Map<String, String> cells, CohortOptions options) {
    UnaryOperator<String> cell = heading -> cells.getOrDefault(heading, "");
    String recording = cell.apply("recording");
    String subject =
        options.subjectPattern().isEmpty()
            ? cell.apply("subject")
            : Subjects.ofName(file, recording, options);
    return new Item(
        file,
        new RecordingId(recording, subject, cell.apply("label"), ""),
        cell.apply("segment"),
        part,
        cells);
  }

  /** Those of the classes that {@code --classes} keeps. Other classes than a list's are refused. */
  private static List<Item> chosen(List<Item> listed, CohortOptions options) {
    if (listed.isEmpty()) {
      return listed;
    }
    if (options.labels().table() != null || !options.labels().pattern().isEmpty()) {
      throw new BadInputException(
          "--labels or --label-pattern",
          "a folder of maps has the classes that it was written with",
          "pass it to 'topofm maps', and not here");
    }
    Map<String, String> kept =
        options.labels().kept(listed.stream().map(item -> item.id.label()).distinct().toList());
    return listed.stream()
        .filter(item -> kept.containsKey(item.id.label()))
        .map(
            item ->
                new Item(
                    item.file,
                    item.id.labelled(requireNonNull(kept.get(item.id.label()))),
                    item.segment,
                    item.part,
                    item.listed))
        .toList();
  }

  /** How they were drawn, if all were by one recipe. */
  public Optional<Origin> origin() {
    return origins.stream()
        .findFirst()
        .filter(first -> origins.stream().allMatch(other -> other.recipe().equals(first.recipe())));
  }

  /** How they reach a network at the size and the stage of {@code asked}. */
  public Origin origin(Recipe asked) {
    Origin own = origin().orElse(Origin.DEFAULT);
    Recipe recipe =
        own.recipe()
            .with(own.recipe().maps().sized(asked.maps().style().size()))
            .with(asked.network());
    return own.with(recipe).plus(origins.stream().flatMap(each -> each.fits().stream()).toList());
  }

  /** Whom they are of. */
  public Seen seen() {
    return Seen.NOBODY.plus(
        new Seen(
            items.stream().flatMap(item -> item.names().stream()).toList(),
            items.stream().flatMap(item -> item.digests().stream()).toList()));
  }

  /** One digest of all the files. */
  public String digest() {
    Digest digest = new Digest();
    items.forEach(item -> digest.add(Digest.of(item.file)));
    return digest.hex();
  }

  public ImageSet only(Predicate<Item> wanted) {
    return new ImageSet(source, items.stream().filter(wanted).toList(), origins, byName);
  }

  /** Every {@code count}th image, starting with number {@code index} counted from 1. */
  public ImageSet shard(int index, int count) {
    return new ImageSet(
        source,
        IntStream.range(0, items.size())
            .filter(i -> i % count == index - 1)
            .mapToObj(items::get)
            .toList(),
        origins,
        byName);
  }
}
