package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/** MATLAB files: {@link NamedArrays}, or an EEGLAB or FieldTrip dataset. */
final class MatFormat implements Format {
  private static final Pattern PUBLIC_NAME = Pattern.compile("v\\d+p?");

  @Override
  public List<String> extensions() {
    return List.of("mat", "set");
  }

  @Override
  public boolean recognises(byte[] head) {
    return new String(head, ISO_8859_1).startsWith("MATLAB ");
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    MatContent content = MatContent.read(file);
    Optional<String> dataset = Eeglab.prefix(content);
    if (dataset.isPresent() && options.variable().isEmpty()) {
      return Eeglab.read(file, content, dataset.get());
    }
    List<String> structs =
        FieldTrip.structs(content).stream()
            .filter(
                struct ->
                    List.of("", struct, MatContent.child(struct, "trial"))
                        .contains(options.variable()))
            .toList();
    if (structs.size() > 1) {
      throw new BadInputException(
          file,
          "several variables could be the signal: " + Text.some(structs),
          "pass --variable NAME");
    }
    if (structs.size() == 1) {
      return FieldTrip.read(file, content, structs.get(0));
    }
    RawRecording raw = new NamedArrays(file, content, options).recording();
    List<String> known =
        content.numberNames().stream().filter(PUBLIC_NAME.asMatchPredicate()).toList();
    if (known.contains(Text.stem(file)) && raw.channels == 19) {
      assumePublicDataset(raw, options);
    } else if (!known.isEmpty() && options.rate() == 0 && raw.rate == 0 && raw.channels != 19) {
      throw new BadInputException(
          file,
          "it has "
              + raw.channels
              + " channels, where the public ADHD dataset has 19, and gives no rate",
          "restore the file, or pass --rate and --channels");
    }
    return raw;
  }

  private static void assumePublicDataset(RawRecording raw, ReadOptions options) {
    raw.rate = options.rate() > 0 ? options.rate() : 128;
    if (options.channels().isEmpty()) {
      raw.labels = Electrodes.CLINICAL_19;
      raw.notes.add(
          "Recognised the public ADHD/control dataset: "
              + Text.number(raw.rate)
              + " Hz, channels "
              + String.join(" ", raw.labels)
              + ".");
    }
  }
}
