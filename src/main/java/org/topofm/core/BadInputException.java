package org.topofm.core;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.SystemUtils;

/**
 * A problem that the user can fix. Its message names the file, the cause and the fix; the command
 * line exits 2.
 */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** How the stand-ins of git-annex and Git LFS begin. */
  private static final Pattern POINTER =
      Pattern.compile("[./]*(git/)?annex/objects/|version \\S+git-lfs");

  private static final int LONGEST_POINTER = 1024;

  public BadInputException(Object where, String cause, String fix) {
    super(where + ": " + cause + ". Fix: " + fix + ".");
  }

  /** Several problems reported together, one a line. */
  public BadInputException(List<String> problems, String fix) {
    super(String.join("\n", problems) + "\n" + fix);
  }

  /** Turns a failure to read {@code file} into a message without exception names. */
  public static BadInputException unreadable(Path file, IOException failure) {
    if (!Files.exists(file)) {
      return Files.isSymbolicLink(file)
          ? notDownloaded(file, "a link that leads nowhere")
          : new BadInputException(file, "no such file or folder", "check the path");
    }
    if (failure instanceof AccessDeniedException) {
      return new BadInputException(file, "permission denied", "make it readable");
    }
    // Windows refuses a file that another program has locked, with a reason in the user's language.
    if (SystemUtils.IS_OS_WINDOWS && failure.getClass() == FileSystemException.class) {
      return new BadInputException(
          file,
          "cannot be opened (" + ((FileSystemException) failure).getReason() + ")",
          "close it if it is open in another program, such as Excel");
    }
    String cause =
        failure instanceof EOFException
            ? "the file is cut off"
            : "cannot be read (" + failure.getMessage() + ")";
    return new BadInputException(file, cause, "copy or export the file again");
  }

  private static BadInputException notDownloaded(Path file, String what) {
    return new BadInputException(
        file,
        "its content is not downloaded; this is " + what,
        "fetch it with 'datalad get', 'git annex get' or 'git lfs pull', or mend the link");
  }

  /** Refuses a path that is missing, a folder, empty, or a pointer to content kept elsewhere. */
  public static void requireFile(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw new BadInputException(file, "this is a folder", "name a file");
      }
      if (Files.size(file) == 0) {
        throw new BadInputException(file, "the file is empty", "copy or export it again");
      }
      if (Files.isRegularFile(file)
          && Files.size(file) < LONGEST_POINTER
          && POINTER.matcher(Files.readString(file, ISO_8859_1)).lookingAt()) {
        throw notDownloaded(file, "a pointer to it");
      }
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }
}
