package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.NumberType;
import org.topofm.core.math.Indices;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/** FIF, raw and epochs, as MNE-Python saves them. */
final class FifFormat implements Format {
  // Blocks.
  private static final int INFO = 101;
  private static final Set<Integer> RAW = Set.of(102, 112, 119);
  private static final int LONG_NAMES = 113;
  private static final int REFERENCE = 118;
  private static final int PROJECTOR = 314;
  private static final int BAD_CHANNELS = 359;
  private static final int EPOCHS = 373;

  // Kinds of tag.
  private static final int ROLE = 115;
  private static final int FILE_NAME = 118;
  private static final int RATE = 201;
  private static final int CHANNEL = 203;
  private static final int DATE = 204;

  private static final int FIRST_SAMPLE = 208;
  private static final int LOW_PASS = 219;
  private static final int HIGH_PASS = 223;
  private static final int LONG_NAME = 258;
  private static final int BUFFER = 300;
  private static final int SKIP = 301;
  private static final int EPOCH = 302;
  private static final int PROJECTED = 3417;
  private static final int NAME_LIST = 3507;
  private static final int APPLIED = 3560;
  private static final int ACQUIRED_RATE = 3803;

  private static final int KIND_EEG = 2;
  private static final int KIND_STIMULUS = 3;
  private static final int UNIT_VOLT = 107;
  private static final int ROLE_NEXT = 2;

  /** A numbered part, as MNE-Python names it: a-epo-1.fif, or a_split-02_epo.fif. */
  private static final Pattern PART =
      Pattern.compile("(.*)-(\\d{1,4})((?:(?<=split-\\d{1,4})_.*)?\\.fif)");

  @Override
  public List<String> extensions() {
    return List.of("fif");
  }

  /** The first tag is the file's identity: kind 100, type 31, 20 bytes. */
  @Override
  public boolean recognises(byte[] head) {
    return new String(head, ISO_8859_1).startsWith("\0\0\0\144\0\0\0\37\0\0\0\24");
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    FifTags fif = FifTags.read(file);
    List<ByteBuffer> channels = new ArrayList<>();
    RawRecording.checkSize(file, fif.all(INFO, CHANNEL).size(), 1);
    for (FifTags.Tag tag : fif.all(INFO, CHANNEL)) {
      channels.add(ByteBuffer.wrap(Arrays.copyOf(fif.bytes(tag).array(), 96)));
    }
    boolean epochs = !fif.all(EPOCHS, EPOCH).isEmpty();
    TreeMap<Integer, FifSamples.Piece> pieces = new TreeMap<>();
    long length = 0;
    Set<Path> visited = new HashSet<>();
    List<FifTags> parts = new ArrayList<>();
    for (FifTags part = fif; part != null && visited.add(part.file()); part = next(part)) {
      parts.add(part);
      length =
          epochs
              ? addEpochs(part, channels.size(), pieces, length)
              : addBuffers(part, channels.size(), pieces, length);
    }
    if (pieces.isEmpty()) {
      throw new BadInputException(
          file,
          "it holds neither raw data nor epochs",
          "give the recording that Raw.save or Epochs.save wrote");
    }
    // A channel has its range at byte 12, its calibration at 16 and its unit at 72. Epochs are
    // stored with the range applied.
    double[] scales =
        channels.stream()
            .mapToDouble(
                c ->
                    (epochs ? 1.0 : c.getFloat(12))
                        * c.getFloat(16)
                        * (c.getInt(72) == UNIT_VOLT && c.getInt(8) != KIND_STIMULUS ? 1e6 : 1))
            .toArray();
    RawRecording raw =
        new RawRecording(file, channels.size(), length, new FifSamples(pieces, scales));
    raw.inMicrovolts = true;
    raw.rate = new BigDecimal(finite(fif, RATE)).round(new MathContext(7)).doubleValue();
    describe(fif, channels, raw);
    if (epochs) {
      raw.triggersKnown = true;
      FifEvents.addEpochs(
          raw,
          parts,
          pieces,
          Arrays.stream(fif.numbers(EPOCHS, FIRST_SAMPLE)).sum(),
          Arrays.stream(fif.numbers(EPOCHS, ACQUIRED_RATE))
              .filter(rate -> rate > 0)
              .findFirst()
              .orElse(raw.rate));
    } else {
      raw.firstSample = firstSample(fif, pieces.firstEntry().getValue().length());
      FifEvents.addAnnotations(raw, fif);
      Triggers.add(
          raw,
          Triggers.withoutParts(
              raw.labels,
              Indices.where(channels.size(), c -> channels.get(c).getInt(8) == KIND_STIMULUS)));
    }
    return raw;
  }

  /** Buffers of {@code length} samples that were skipped before the first move its sample too. */
  private static double firstSample(FifTags fif, int length) throws IOException {
    double first = 0;
    for (FifTags.Tag tag :
        fif.tags().stream()
            .filter(each -> RAW.contains(each.block()))
            .takeWhile(each -> each.kind() != BUFFER)
            .toList()) {
      if (tag.size() == 4 && (tag.kind() == FIRST_SAMPLE || tag.kind() == SKIP)) {
        first += (double) fif.bytes(tag).getInt() * (tag.kind() == SKIP ? length : 1);
      }
    }
    return first;
  }

  /** Warns of a projector on the EEG that the file only carries along. */
  private static void checkProjectors(FifTags fif, RawRecording raw) throws IOException {
    double[] applied = fif.numbers(PROJECTOR, APPLIED);
    List<String> channels = fif.texts(PROJECTOR, PROJECTED);
    List<String> eeg =
        IntStream.range(0, raw.channels)
            .filter(c -> !raw.auxiliary.contains(c))
            .mapToObj(raw.labels::get)
            .toList();
    if (IntStream.range(0, Math.min(applied.length, channels.size()))
        .anyMatch(
            p -> applied[p] == 0 && !Collections.disjoint(eeg, Text.split(channels.get(p), ":")))) {
      raw.notes.add(
          Remarks.warning(
              "A FIF file holds a projector that is not applied, such as an average reference. Its"
                  + " samples are read as they are stored; to apply it, call apply_proj() before"
                  + " saving."));
    }
  }

  private static double finite(FifTags fif, int kind) throws IOException {
    return Arrays.stream(fif.numbers(INFO, kind)).filter(Double::isFinite).findFirst().orElse(0);
  }

  /** A channel has its kind at byte 8, its place at 24 and its name at 80. */
  private static void describe(FifTags fif, List<ByteBuffer> channels, RawRecording raw)
      throws IOException {
    List<String> longNames = fif.texts(LONG_NAMES, LONG_NAME);
    List<String> shortNames =
        channels.stream()
            .map(c -> ISO_8859_1.decode(c.slice(80, 16)).toString().replaceFirst("(?s)\0.*", ""))
            .toList();
    raw.labels = longNames.size() == channels.size() ? longNames : shortNames;
    List<String> bad = Text.split(String.join(":", fif.texts(BAD_CHANNELS, NAME_LIST)), ":");

    for (int c = 0; c < channels.size(); c++) {
      ByteBuffer channel = channels.get(c);
      String label = raw.labels.get(c);
      if (channel.getInt(8) != KIND_EEG) {
        raw.auxiliary.add(c);
      } else if (Stream.of(label, shortNames.get(c))
          .anyMatch(name -> bad.contains(name.replace(":", "{COLON}")))) {
        raw.badChannels.add(c);
      }
      raw.positions.put(
          label, new Position(channel.getFloat(24), channel.getFloat(28), channel.getFloat(32)));
    }
    raw.setup.put(RawRecording.FILTERS, finite(fif, HIGH_PASS) + " " + finite(fif, LOW_PASS));
    raw.filtered(finite(fif, HIGH_PASS), finite(fif, LOW_PASS));
    checkProjectors(fif, raw);
    if (finite(fif, DATE) > 0) {
      raw.setup.put(
          RawRecording.DAY, LocalDate.ofEpochDay((int) finite(fif, DATE) / 86_400).toString());
    }
  }

  /** Adds one file's buffers from sample {@code start}, and returns where they end. */
  private static long addBuffers(
      FifTags fif, int channels, Map<Integer, FifSamples.Piece> pieces, long start)
      throws IOException {
    long end = start;
    long skipped = 0;
    for (FifTags.Tag tag : fif.tags()) {
      if (RAW.contains(tag.block()) && tag.kind() == SKIP && tag.size() == 4 && end > 0) {
        skipped = Math.max(0, fif.bytes(tag).getInt());
      } else if (RAW.contains(tag.block()) && tag.kind() == BUFFER) {
        NumberType type = fif.numberType(tag);
        int length = tag.size() / type.bytes() / channels;
        end += skipped * length;
        skipped = 0;
        RawRecording.checkSize(fif.file(), channels, end + length);
        pieces.put((int) end, new FifSamples.Piece(fif.file(), tag.at(), type, length, true));
        end += length;
      }
    }
    return end;
  }

  /** Epochs are one array of epochs, channels and samples, which ends in its sizes, reversed. */
  private static long addEpochs(
      FifTags fif, int channels, Map<Integer, FifSamples.Piece> pieces, long start)
      throws IOException {
    long end = start;
    for (FifTags.Tag tag : fif.all(EPOCHS, EPOCH)) {
      NumberType type = fif.numberType(tag);
      ByteBuffer sizes = fif.bytes(new FifTags.Tag(0, 0, 0, tag.at() + tag.size() - 16, 16));
      int length = sizes.getInt(0);
      long each = (long) length * channels * type.bytes();
      if (sizes.getInt(4) != channels
          || length < 1
          || (double) each * sizes.getInt(8) != tag.size() - 16) {
        throw new BadInputException(
            fif.file(), "its epochs do not match its channels", "save it again from MNE-Python");
      }
      for (long at = tag.at(); at + each <= tag.at() + tag.size() - 16; at += each, end += length) {
        pieces.put((int) end, new FifSamples.Piece(fif.file(), at, type, length, false));
      }
    }
    return end;
  }

  /** MNE-Python splits what is above 2 GB into files that each name the next. */
  private static @Nullable FifTags next(FifTags fif) throws IOException {
    Optional<Path> next = nextName(fif).map(fif.file()::resolveSibling);
    if (next.isPresent() && !Files.isRegularFile(next.get())) {
      throw new BadInputException(
          fif.file(),
          "it continues in "
              + Text.brief(String.valueOf(next.get().getFileName()))
              + ", which is missing",
          "put all parts in one folder, under the names that they were saved with");
    }
    return next.isPresent() ? FifTags.read(next.get()) : null;
  }

  private static Optional<String> nextName(FifTags fif) throws IOException {
    double[] roles = fif.numbers(REFERENCE, ROLE);
    List<String> names = fif.texts(REFERENCE, FILE_NAME);
    return IntStream.range(0, Math.min(roles.length, names.size()))
        .filter(i -> roles[i] == ROLE_NEXT)
        .mapToObj(i -> Text.fileName(FlatSamples.baseName(names.get(i))))
        .findFirst();
  }

  /**
   * Whether a file is a later part of a split recording, which is read through the first. Raw data
   * names its part before; of epochs, only that part says so.
   */
  static boolean continues(Path file) {
    Matcher part = PART.matcher(String.valueOf(file.getFileName()));
    if (!part.matches()) {
      return false;
    }
    int number = Integer.parseInt(part.group(2)) - 1;
    String suffix =
        number == 0
            ? ""
            : Text.format(
                "-%0" + (part.group(2).startsWith("0") ? part.group(2).length() : 1) + "d", number);
    try {
      return Arrays.stream(FifTags.read(file).numbers(REFERENCE, ROLE))
              .anyMatch(role -> role != ROLE_NEXT)
          || nextName(FifTags.read(file.resolveSibling(part.group(1) + suffix + part.group(3))))
              .equals(Optional.of(part.group()));
    } catch (IOException | BadInputException e) {
      return false;
    }
  }

  /** Whether a file is a whole FIF of something else, such as events, ICA or a covariance. */
  static boolean holdsNoSignal(Path file) {
    if (!String.valueOf(file.getFileName()).matches("(?i).*(?<!raw|eeg|epo)\\.fif")) {
      return false;
    }
    try {
      List<FifTags.Tag> tags = FifTags.read(file).tags();
      return !tags.isEmpty()
          && tags.stream().noneMatch(tag -> RAW.contains(tag.block()) || tag.block() == EPOCHS);
    } catch (IOException e) {
      return false;
    }
  }
}
