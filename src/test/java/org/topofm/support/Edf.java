package org.topofm.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;

/** Writes EDF and BDF files from their specification, for tests and benchmarks. */
public final class Edf {
  private final List<Signal> signals = new ArrayList<>();
  private final double seconds;
  private final int records;
  private int width = 2;
  private String reserved = "";
  private String declared;
  private String about = Text.format("%-160s01.01.20", "X");
  private String marks = "";
  private String filters = "";
  private char decimal = '.';
  private IntToDoubleFunction onset;

  private record Signal(
      String label, String unit, double limit, int perRecord, IntToDoubleFunction value) {}

  public Edf(int records, double seconds) {
    this.records = records;
    this.seconds = seconds;
    this.declared = String.valueOf(records);
    this.onset = record -> record * seconds;
  }

  /** Records of one second, with a range of 500 microvolts either way. */
  public static Edf of(List<String> labels, double[][] values, int rate) {
    Edf edf = new Edf(values[0].length / rate, 1);
    for (int c = 0; c < values.length; c++) {
      double[] channel = values[c];
      edf.signal(labels.get(c), "uV", 500, rate, t -> channel[t]);
    }
    return edf;
  }

  /** A signal whose values, in {@code unit}, lie within {@code limit} either way. */
  public Edf signal(
      String label, String unit, double limit, int perRecord, IntToDoubleFunction value) {
    signals.add(new Signal(label, unit, limit, perRecord, value));
    return this;
  }

  public Edf annotations() {
    signals.removeIf(signal -> signal.value() == null);
    return signal("EDF Annotations", "", 1, 20 + marks.length() / 2, null);
  }

  /** An annotation, which goes into the first record. */
  public Edf marking(String text, double onsetSeconds, double duration) {
    marks +=
        "\0+" + Text.number(onsetSeconds) + "\025" + Text.number(duration) + "\024" + text + "\024";
    return annotations();
  }

  /** What the header says of every signal's filters. */
  public Edf filtered(String text) {
    filters = text;
    return this;
  }

  public Edf discontinuous(IntToDoubleFunction onsets) {
    reserved = "EDF+D";
    onset = onsets;
    return annotations();
  }

  /** The header's patient field, its equipment, and its day as dd.mm.yy. */
  public Edf about(String patient, String equipment, String day) {
    about = Text.format("%-80s%-80s%s", patient, "Startdate X X X " + equipment, day);
    return this;
  }

  public Edf bdf() {
    width = 3;
    return this;
  }

  public Edf declaring(String count) {
    declared = count;
    return this;
  }

  public Edf decimalCommas() {
    decimal = ',';
    return this;
  }

  public Path write(Path file) {
    int top = (1 << (8 * width - 1)) - 1;
    StringBuilder header =
        new StringBuilder(
            Text.format(
                "%-8s%s10.00.00%-8d%-44s%-8s%-8s%-4d",
                width == 3 ? "\u00ffBIOSEMI" : "0",
                about,
                256 * (signals.size() + 1),
                reserved,
                declared,
                number(seconds),
                signals.size()));
    List<Function<Signal, Object>> fields =
        List.of(
            Signal::label,
            signal -> "",
            Signal::unit,
            signal -> number(-signal.limit()),
            signal -> number(signal.limit()),
            signal -> -top,
            signal -> top,
            signal -> filters,
            Signal::perRecord,
            signal -> "");
    int[] widths = {16, 80, 8, 8, 8, 8, 8, 80, 8, 32};
    for (int f = 0; f < widths.length; f++) {
      for (Signal signal : signals) {
        header.append(Text.format("%-" + widths[f] + "s", fields.get(f).apply(signal)));
      }
    }
    AtomicFile.write(
        file,
        out -> {
          out.write(header.toString().getBytes(ISO_8859_1));
          for (int record = 0; record < records; record++) {
            for (Signal signal : signals) {
              byte[] bytes =
                  Arrays.copyOf(
                      signal.value() == null
                          ? ("+"
                                  + Text.number(onset.applyAsDouble(record))
                                  + "\024\024"
                                  + (record == 0 ? marks : ""))
                              .getBytes(ISO_8859_1)
                          : new byte[0],
                      signal.perRecord() * width);
              for (int t = 0; signal.value() != null && t < signal.perRecord(); t++) {
                long level =
                    Math.round(
                        signal.value().applyAsDouble(record * signal.perRecord() + t)
                            / signal.limit()
                            * top);
                for (int b = 0; b < width; b++) {
                  bytes[t * width + b] = (byte) (level >> (8 * b));
                }
              }
              out.write(bytes);
            }
          }
        });
    return file;
  }

  private String number(double value) {
    return Text.number(value).replace('.', decimal);
  }
}
