package org.topofm.core.io;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/**
 * Unpacks .gz and .zip files into one scratch folder, which goes when the process ends. Each file
 * is unpacked once, however often it is read.
 */
public final class Unpacked {
  /** No file may unpack to more than this many times its size, plus {@link #ALLOWANCE}. */
  private static final int MOST_GROWTH = 200;

  private static final long ALLOWANCE = 64L << 20;
  private static final int MOST_ENTRIES = 200_000;
  private static final Map<String, Path> DONE = new ConcurrentHashMap<>();

  /** Each scratch path, and what its user calls it. */
  private static final Map<String, String> NAMES = new ConcurrentHashMap<>();

  private static final Pattern PLACE = Pattern.compile("topofm-unpacked\\d+[\\\\/]\\d+");
  private static @Nullable Path scratch;

  private Unpacked() {}

  public static boolean isZip(Path file) {
    return Text.extension(file).equals("zip") && Files.isRegularFile(file);
  }

  /**
   * The file inside a .gz, or the folder of a .zip's content without a folder that wraps it all.
   */
  public static Path of(Path packed) {
    BadInputException.requireFile(packed);
    String key =
        packed.toAbsolutePath()
            + " "
            + packed.toFile().length()
            + " "
            + packed.toFile().lastModified();
    return DONE.computeIfAbsent(key, absent -> unpack(packed));
  }

  /** Where a path that may lead through a zip, such as {@code case.zip/s1.edf}, can be read. */
  public static Path real(Path path) {
    if (Files.exists(path)) {
      return path;
    }
    return Stream.iterate(path.getParent(), Objects::nonNull, Path::getParent)
        .filter(Unpacked::isZip)
        .findFirst()
        .map(zip -> of(zip).resolve(zip.relativize(path)))
        .orElse(path);
  }

  /** The names at the top of a zip. */
  public static Set<String> topNames(Path packed) {
    try (ZipFile zip = open(packed)) {
      return zip.stream()
          .map(entry -> entry.getName().replaceFirst("(?s)[\\\\/].*", ""))
          .map(Text::fileName)
          .collect(Collectors.toSet());
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(packed);
    }
  }

  /** Refuses a zip that a library will read, if it says that it holds more than the limit. */
  public static void requireModest(Path packed) {
    try (ZipFile zip = open(packed)) {
      if (zip.stream().mapToDouble(ZipEntry::getSize).sum() > limit(packed)) {
        throw tooLarge(packed);
      }
    } catch (IOException e) {
      throw damaged(packed);
    }
  }

  private static long limit(Path packed) throws IOException {
    return ALLOWANCE + MOST_GROWTH * Files.size(packed);
  }

  private static BadInputException damaged(Path packed) {
    return new BadInputException(
        packed,
        "the file is damaged, cut off or encrypted",
        "copy it again, or open it and save its content");
  }

  private static BadInputException tooLarge(Path packed) {
    return new BadInputException(
        packed,
        "it unpacks to more than " + MOST_GROWTH + " times its size, which is the limit",
        "if that is right, unpack it yourself");
  }

  /** A message with the packed files' own names in place of scratch paths. */
  public static String shown(String message) {
    String text = message;
    while (PLACE.matcher(text).find()) {
      String before = text;
      Optional<String> longest =
          NAMES.keySet().stream()
              .filter(before::contains)
              .max(Comparator.comparingInt(String::length));
      if (longest.isEmpty()) {
        break;
      }
      text = text.replace(longest.get(), NAMES.getOrDefault(longest.get(), ""));
    }
    return text;
  }

  /** Removes all that was unpacked, in a process that goes on after its command. */
  public static synchronized void clear() {
    DONE.clear();
    NAMES.clear();
    if (scratch != null) {
      Stream.of(requireNonNull(scratch.toFile().listFiles())).forEach(FileUtils::deleteQuietly);
    }
  }

  /** A new, empty folder in the scratch folder. */
  public static synchronized Path folder() throws IOException {
    if (scratch == null) {
      Path made = Files.createTempDirectory("topofm-unpacked");
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> FileUtils.deleteQuietly(made.toFile())));
      scratch = made;
    }
    return Files.createTempDirectory(scratch, "");
  }

  private static Path unpack(Path packed) {
    Path folder = null;
    try {
      folder = folder();
      long limit = limit(packed);
      Path content =
          Text.extension(packed).equals("gz")
              ? gunzip(packed, folder, limit)
              : unzip(packed, folder, limit);
      NAMES.put(content.toString(), packed.toString());
      folder = null;
      return content;
    } catch (ZipException | EOFException | InvalidPathException e) {
      throw damaged(packed);
    } catch (IOException e) {
      throw new BadInputException(
          packed,
          "it cannot be unpacked into "
              + System.getProperty("java.io.tmpdir")
              + " ("
              + e.getMessage()
              + ")",
          "free space there, name another folder with TOPOFM_JAVA_OPTS=-Djava.io.tmpdir=DIR, or"
              + " unpack it yourself");
    } finally {
      FileUtils.deleteQuietly(folder == null ? null : folder.toFile());
    }
  }

  private static Path gunzip(Path packed, Path folder, long limit) throws IOException {
    Path target = folder.resolve(Text.stem(packed));
    try (InputStream file = Files.newInputStream(packed);
        InputStream in = new GZIPInputStream(file, 1 << 16)) {
      copy(packed, in, target, limit);
    }
    return target;
  }

  private static Path unzip(Path packed, Path folder, long limit) throws IOException {
    try (ZipFile zip = open(packed)) {
      if (zip.size() > MOST_ENTRIES) {
        throw new BadInputException(
            packed, "it has more than " + MOST_ENTRIES + " entries", "unpack it yourself");
      }
      long left = limit;
      for (ZipEntry entry : zip.stream().filter(each -> !each.isDirectory()).toList()) {
        Path target = folder.resolve(entry.getName().replace('\\', '/')).normalize();
        if (!target.startsWith(folder)) {
          throw new BadInputException(
              packed,
              "its entry '" + Text.brief(entry.getName()) + "' points outside the archive",
              "pack it again with relative paths");
        }
        try (CheckedInputStream in =
            new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          left -= copy(packed, in, target, left);
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new ZipException("checksum");
          }
        }
      }
    }
    try (Stream<Path> listing = Files.list(folder)) {
      List<Path> top =
          listing.filter(path -> !path.getFileName().toString().matches("__MACOSX|\\..*")).toList();
      return top.size() == 1 && Files.isDirectory(top.get(0)) ? top.get(0) : folder;
    }
  }

  /** Names are UTF-8 or, from older Windows tools, the zip format's own code page. */
  private static ZipFile open(Path packed) throws IOException {
    try {
      return new ZipFile(packed.toFile());
    } catch (ZipException e) {
      return new ZipFile(packed.toFile(), Charset.forName("IBM437"));
    }
  }

  private static long copy(Path packed, InputStream in, Path target, long limit)
      throws IOException {
    Files.createDirectories(target.getParent());
    try (OutputStream out = Files.newOutputStream(target)) {
      long size = IOUtils.copyLarge(in, out, 0, limit + 1);
      if (size > limit) {
        throw tooLarge(packed);
      }
      return size;
    }
  }
}
