package org.topofm.result.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Csv;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.Statistics;

/** The results under the headline's protocol, as a paper would print them: in CSV and in LaTeX. */
final class PaperTable {
  private static final List<String> COLUMNS =
      List.of("Pipeline", "n", "Balanced accuracy", "Sensitivity", "Specificity", "AUC");

  private static final Map<Character, String> WORDS =
      Map.of(
          '\\',
          "textbackslash",
          '~',
          "textasciitilde",
          '^',
          "textasciicircum",
          '<',
          "textless",
          '>',
          "textgreater",
          '|',
          "textbar");

  private PaperTable() {}

  static void write(Path folder, Statistics statistics) {
    List<List<String>> rows = statistics.besideHeadline().stream().map(PaperTable::row).toList();
    Csv.write(folder.resolve("main-table.csv"), COLUMNS, rows.stream());
    Evaluation lead = statistics.lead();
    String caption =
        Text.format(
            "Classification of %s under %s, with 95%% intervals.%s",
            lead.protocol().unseen() ? "unseen subjects" : lead.level().key() + "s",
            lead.protocol().name(),
            lead.protocol().unseen() ? "" : " These scores flatter, as " + lead.warning() + ".");
    String tex =
        Text.format(
            """
            \\begin{table*}
            \\centering\\footnotesize
            \\caption{%s}
            \\begin{tabular}{lrllll}
            \\hline
            %s\\hline
            %s\\hline
            \\end{tabular}
            \\end{table*}
            """,
            escaped(caption),
            line(COLUMNS),
            rows.stream().map(PaperTable::line).collect(Collectors.joining()));
    AtomicFile.write(folder.resolve("main-table.tex"), out -> out.write(tex.getBytes(UTF_8)));
  }

  private static List<String> row(Result result) {
    return List.of(
        result.evaluation().title(),
        String.valueOf(result.n()),
        result.balanced().percent(),
        result.get(Metric.SENSITIVITY).percent(),
        result.get(Metric.SPECIFICITY).percent(),
        result.auc().fraction());
  }

  /** The line break before a row would take its opening bracket or star as an argument. */
  private static String line(List<String> cells) {
    String text = cells.stream().map(PaperTable::escaped).collect(Collectors.joining(" & "));
    return (text.startsWith("[") || text.startsWith("*") ? "{}" : "") + text + " \\\\\n";
  }

  static String escaped(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (WORDS.containsKey(c)) {
        safe.append('\\').append(WORDS.get(c)).append("{}");
      } else {
        safe.append("&%$#_{}".indexOf(c) >= 0 ? "\\" : "").append(c < ' ' ? ' ' : c);
      }
    }
    return safe.toString().replaceAll("(?<=\\d)-(?=\\d+(\\.\\d+)?\\))", "--");
  }
}
