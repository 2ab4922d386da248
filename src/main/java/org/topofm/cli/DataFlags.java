package org.topofm.cli;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** How to read DATA: an option for each {@link ReadFlag}. */
@Command
final class DataFlags {
  private final Map<ReadFlag, OptionSpec> options = new EnumMap<>(ReadFlag.class);

  @Spec(Spec.Target.MIXEE)
  void addTo(CommandSpec command) {
    for (ReadFlag flag : ReadFlag.values()) {
      Class<?> type =
          switch (flag.form) {
            case SWITCH -> boolean.class;
            case REPEATED -> String[].class;
            default -> String.class;
          };
      OptionSpec option =
          OptionSpec.builder(flag.option())
              .type(type)
              .paramLabel(flag.placeholder)
              .description(flag.help)
              .build();
      options.put(flag, option);
      command.addOption(option);
    }
  }

  ReadRequest request() {
    ReadRequest request = ReadRequest.NONE;
    for (Map.Entry<ReadFlag, OptionSpec> option : options.entrySet()) {
      for (Object value :
          option.getValue().typedValues().contains(false)
              ? List.of()
              : option.getValue().stringValues()) {
        request = request.with(option.getKey(), value.toString());
      }
    }
    return request;
  }

  /** The flags as they were typed. */
  Stream<String> words() {
    return options.values().stream()
        .flatMap(
            option ->
                option.originalStringValues().stream()
                    .flatMap(
                        value ->
                            Stream.of(option.longestName(), value)
                                .limit(1L + option.arity().max())));
  }
}
