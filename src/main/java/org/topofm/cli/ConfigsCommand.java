package org.topofm.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.topofm.study.config.Config;
import org.topofm.study.config.ConfigReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "configs",
    description = "List the built-in configs, or print one to copy.",
    footer = {"%nExample:", "  topofm configs gabor > my-study.yaml"})
final class ConfigsCommand implements Runnable {
  @Parameters(paramLabel = "NAME", arity = "0..1", description = "The config to print.")
  private @Nullable String name;

  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    if (name != null) {
      common.out().print(ConfigReader.text(name));
    } else {
      for (String each : ConfigReader.BUILT_IN) {
        Config config = ConfigReader.parse(each, each, ConfigReader.text(each), Path.of(each));
        common.print("%-19s %s", each, config.description());
      }
    }
  }
}
