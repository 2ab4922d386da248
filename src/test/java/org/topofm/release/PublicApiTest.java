package org.topofm.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.topofm.cli.Main;
import org.topofm.cli.SparkCommand;
import org.topofm.core.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Holds the public classes, commands and flags to the list that the last release had. */
class PublicApiTest {
  private static final Path RELEASED = Path.of("src/test/resources/org/topofm/release/api.txt");

  private static Set<String> signatures() {
    Set<String> lines = new TreeSet<>();
    new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests())
        .importPackages("org.topofm.api", "org.topofm.spi")
        .forEach(type -> addClass(type.reflect(), lines));
    addClass(BadInputException.class, lines);
    addCommand(Main.parser().getCommandSpec(), lines);
    addCommand(new CommandLine(SparkCommand.class).getCommandSpec(), lines);
    return lines;
  }

  private static void addClass(Class<?> type, Set<String> lines) {
    if (Modifier.isPublic(type.getModifiers())) {
      lines.add(
          type.toGenericString()
              + (type.isInterface() ? "" : " extends " + type.getSuperclass().getName()));
      Stream.concat(
              Stream.concat(
                      Stream.of(type.getDeclaredConstructors()),
                      Stream.of(type.getDeclaredMethods()))
                  .map(Executable::toGenericString),
              Stream.of(type.getDeclaredFields()).map(Field::toGenericString))
          .filter(line -> line.startsWith("public"))
          .forEach(lines::add);
    }
  }

  private static void addCommand(CommandSpec command, Set<String> lines) {
    command.optionsMap().keySet().forEach(flag -> lines.add(command.qualifiedName() + " " + flag));
    command.subcommands().values().forEach(inner -> addCommand(inner.getCommandSpec(), lines));
  }

  @Test
  void everythingReleasedIsStillThere() throws IOException {
    assertThat(signatures()).containsAll(Files.readAllLines(RELEASED));
  }

  @Test
  void pluginsNeedNoNewMethod() throws IOException {
    assertThat(signatures().stream().filter(line -> line.startsWith("public abstract")))
        .isNotEmpty()
        .isSubsetOf(Files.readAllLines(RELEASED));
  }
}
