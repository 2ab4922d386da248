package org.topofm.input.recording.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.input.recording.table.Hypnogram;

/** The files of one folder, and which recording each hypnogram among them belongs to. */
final class FolderFiles {
  private static final Pattern FIRST_NUMBER = Pattern.compile("^\\D*(\\d*).*");
  private static final Pattern JOINT = Pattern.compile("[_. -]|$");

  private static final Pattern EDF_NAME = Pattern.compile("[eb]df|rec|hyp");

  /**
   * By their names in lower case, without the extension, and also without an ending such as -PSG.
   */
  private final Map<String, List<Path>> byStem = new HashMap<>();

  private final Map<Path, List<Path>> annotations = new HashMap<>();
  private final Map<Path, List<Path>> hypnograms = new HashMap<>();

  FolderFiles(Path folder) {
    List<Path> files;
    try (Stream<Path> all = Files.list(folder)) {
      files =
          all.filter(
                  file ->
                      RecordingReader.extensions().contains(RecordingReader.extension(file))
                          || Text.extension(file).equals("hyp"))
              .sorted()
              .toList();
    } catch (IOException e) {
      throw BadInputException.unreadable(folder, e);
    }
    for (Path file : files) {
      String stem = Text.lower(RecordingReader.stem(file));
      Stream.of(stem, stem.replaceFirst("[_-](psg|eeg|raw)$", ""))
          .distinct()
          .forEach(name -> byStem.computeIfAbsent(name, key -> new ArrayList<>()).add(file));
    }
    pairAnnotations(files.stream().filter(file -> !RecordingReader.isText(file)).toList());
    pairHypnograms(files);
  }

  /** Whether a file has this name, but for its extension and its letter case. */
  boolean has(String stem) {
    return byStem.containsKey(Text.lower(stem));
  }

  /** A recording's EDF files of annotations alone. */
  List<Path> annotations(Path recording) {
    return annotations.getOrDefault(recording.getFileName(), List.of());
  }

  /** Its hypnograms in text. */
  List<Path> hypnograms(Path recording) {
    return hypnograms.getOrDefault(recording.getFileName(), List.of());
  }

  /**
   * Such a file belongs to the one recording whose name starts most like its own, as {@code
   * SC4001EC-Hypnogram} does to {@code SC4001E0-PSG}. So does Neuracle's {@code evt} to {@code
   * data}, and any to its only neighbour.
   */
  private void pairAnnotations(List<Path> files) {
    Map<Boolean, List<Path>> bare =
        files.stream()
            .collect(
                Collectors.partitioningBy(
                    file ->
                        EDF_NAME.matcher(Text.extension(file)).matches()
                            && EdfFormat.annotationsOnly(file)));
    List<Path> recordings =
        requireNonNull(bare.get(false)).stream()
            .filter(file -> !Text.extension(file).equals("hyp"))
            .toList();
    Map<String, List<Path>> byNumber = Groups.inOrder(recordings, FolderFiles::number);
    for (Path file : requireNonNull(bare.get(true))) {
      Path name = Text.lower(Text.stem(file)).equals("evt") ? Path.of("data.bdf") : file;
      TreeMap<Integer, List<Path>> nearest =
          new TreeMap<>(
              Groups.inOrder(
                  byNumber.getOrDefault(number(name), List.of()),
                  recording -> sharedStart(name, recording)));
      List<Path> owners =
          nearest.isEmpty() || nearest.lastKey() == 0
              ? files.size() == 2 ? recordings : List.of()
              : nearest.lastEntry().getValue();
      if (owners.size() == 1) {
        annotations
            .computeIfAbsent(owners.get(0).getFileName(), key -> new ArrayList<>())
            .add(file);
      }
    }
    // Those whose names agree for longest come first, and the others are of other recordings.
    annotations.replaceAll(
        (recording, all) ->
            new TreeMap<>(Groups.inOrder(all, file -> sharedStart(recording, file)))
                .lastEntry()
                .getValue());
  }

  /** A hypnogram belongs to the recording with the longest name that its own starts with. */
  private void pairHypnograms(List<Path> files) {
    Map<Path, Boolean> known = new HashMap<>();
    Predicate<Path> staged =
        file ->
            known.computeIfAbsent(
                file,
                key ->
                    new TextFormat()
                            .extensions()
                            .contains(Text.extension(file).replace("hyp", "txt"))
                        && TextFormat.plausible(Binary.head(file, 1024))
                        && Hypnogram.is(file));
    for (Path file : files) {
      String stem = Text.lower(Text.stem(file));
      JOINT
          .matcher(stem)
          .results()
          .map(joint -> byStem.getOrDefault(stem.substring(0, joint.start()), List.of()))
          .map(
              same ->
                  same.stream()
                      .filter(
                          other ->
                              !other.equals(file)
                                  && Files.isRegularFile(file)
                                  && staged.test(file)
                                  && !staged.test(other))
                      .toList())
          .filter(owners -> !owners.isEmpty())
          .reduce((shorter, longer) -> longer)
          .ifPresent(
              owners ->
                  owners.forEach(
                      owner ->
                          hypnograms
                              .computeIfAbsent(owner.getFileName(), key -> new ArrayList<>())
                              .add(file)));
    }
  }

  /**
   * How many letters two names share at their start. None count if they part within the first
   * number.
   */
  static int sharedStart(Path a, Path b) {
    return number(a).equals(number(b))
        ? StringUtils.getCommonPrefix(
                Text.lower(RecordingReader.stem(a)), Text.lower(RecordingReader.stem(b)))
            .length()
        : 0;
  }

  private static String number(Path file) {
    return FIRST_NUMBER.matcher(RecordingReader.stem(file)).replaceFirst("$1");
  }
}
