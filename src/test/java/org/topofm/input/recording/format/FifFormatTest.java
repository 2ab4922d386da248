package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.feature.signal.Repair;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Span;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

/** Files that MNE-Python wrote; write-fif.py beside them says what they hold. */
class FifFormatTest {
  static final List<String> FILES = List.of("marked_raw.fif", "plain-epo.fif");

  @TempDir Path folder;

  static Path copy(Path folder, String name) throws IOException {
    try (InputStream in = FifFormatTest.class.getResourceAsStream(name)) {
      return Writers.bytes(folder.resolve(name), in.readAllBytes());
    }
  }

  private Recording read(String name) throws IOException {
    return RecordingReader.read(copy(folder, name), ReadOptions.NONE);
  }

  @Test
  void epochsHaveTheirValuesAndBreaks() throws IOException {
    Recording recording = read("plain-epo.fif");
    double[][] values = SampleFiles.values(recording);
    assertThat(recording.header().edges()).containsExactly(0, 128, 256, 384);
    assertThat(values.length).isEqualTo(12);
    for (int c = 0; c < values.length; c++) {
      for (int t = 0; t < 384; t++) {
        assertThat(values[c][t])
            .isCloseTo((c + 1) * Math.sin(2 * Math.PI * (c + 2) * t / 64), within(1e-5));
      }
    }
  }

  @Test
  void croppedRawKeepsItsBadChannelsAndStretches() throws IOException {
    Header header = read("marked_raw.fif").header();
    assertThat(header.rate()).isEqualTo(64);
    assertThat(header.used()).hasSize(11).doesNotContain("C3", "Heart");
    assertThat(header.bad()).containsExactly(new Span(64, 128));
  }

  @Test
  void repairAgreesWithInterpolateBads() throws IOException {
    Recording recording = read("marked_raw.fif");
    Recording repaired =
        Repair.of(recording.header(), List.of("C3"), new double[0]).apply(recording);
    double[] expected =
        Files.readAllLines(copy(folder, "interpolated-c3.txt")).stream()
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(repaired.samples().read(new int[1], 0, 16)[0])
        .containsExactly(expected, within(0.05));
  }

  private static byte[] tag(int kind, int type, int next, byte[] data) {
    return ByteBuffer.allocate(16 + data.length)
        .putInt(kind)
        .putInt(type)
        .putInt(data.length)
        .putInt(next)
        .put(data)
        .array();
  }

  private static byte[] number(int kind, int value) {
    return tag(kind, FifTags.INT, 0, ByteBuffer.allocate(4).putInt(value).array());
  }

  private static byte[] text(int kind, String text) {
    return tag(kind, 10, 0, text.getBytes(UTF_8));
  }

  /** A sample with one more block after its first tag, which is 36 bytes long. */
  private byte[] withBlock(String name, int block, Stream<byte[]> tags) throws IOException {
    byte[] whole = Files.readAllBytes(copy(folder.resolve(".samples"), name));
    return Stream.of(
            Stream.of(Arrays.copyOf(whole, 36), number(104, block)),
            tags,
            Stream.of(number(105, block), Arrays.copyOfRange(whole, 36, whole.length)))
        .flatMap(parts -> parts)
        .reduce(new byte[0], ArrayUtils::addAll);
  }

  @Test
  void splitEpochsAreOneRecordingAndEventsAreNone() throws IOException {
    byte[] first =
        withBlock("plain-epo.fif", 118, Stream.of(number(115, 2), text(118, "s1-epo-1.fif")));
    Writers.bytes(folder.resolve("s1-epo.fif"), first);
    Files.move(copy(folder, "plain-epo.fif"), folder.resolve("s1-epo-1.fif"));
    Writers.bytes(folder.resolve("s1-eve.fif"), Arrays.copyOf(first, 36));
    JsonNode recordings = Cli.ok("inspect --json", folder).json().get("recordings");
    assertThat(recordings).hasSize(1);
    assertThat(recordings.get(0).get("samples").asInt()).isEqualTo(2 * 384);
  }

  @Test
  void badChannelIsKnownByItsShortenedName() throws IOException {
    Stream<byte[]> names =
        IntStream.range(0, 13).mapToObj(c -> text(258, "a name that is too long " + c));
    Path file = Writers.bytes(folder.resolve("a_raw.fif"), withBlock("marked_raw.fif", 113, names));
    assertThat(RecordingReader.read(file, ReadOptions.NONE).header().channels().get(4).leftOut())
        .isEqualTo(Channel.MARKED_BAD);
  }

  @Test
  void tagsMayLinkBackwardsButNotInACircle() throws IOException {
    byte[] whole = Files.readAllBytes(copy(folder, "marked_raw.fif"));
    ByteBuffer.wrap(whole).putInt(12, whole.length);
    IntFunction<Path> linkedTo =
        at ->
            Writers.bytes(
                folder.resolve("a_raw.fif"),
                ArrayUtils.addAll(whole, tag(108, 0, at, new byte[0])));
    assertThat(RecordingReader.read(linkedTo.apply(36), ReadOptions.NONE).digest())
        .isEqualTo(read("marked_raw.fif").digest());
    Cli.run("inspect", linkedTo.apply(whole.length)).refused("a_raw.fif");
  }
}
