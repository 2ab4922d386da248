package org.topofm.input.montage;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Text;

/** Names of the 10-5 system, and the ways that files spell them. */
public final class Electrodes {
  /** The column order of the public ADHD dataset and of NeuroGuide's text export. */
  public static final List<String> CLINICAL_19 =
      Text.split("Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T7 T8 P7 P8 Fz Cz Pz", " ");

  private static final Map<String, String> BY_SPELLING = spellings();
  private static final String PREFIX = "(?:eeg[\\s_:.-]*)?";
  private static final String NAME = "([a-z]{1,3}(?:\\d{1,2}h?|z))\\.*";
  private static final String EARS = "[am][12]|a12|\\(?[am]1[\\s+/&_-]?[am]?2\\)?(?:/2)?";
  private static final String COMMON =
      "ref\\w*|le|re|lm|rm|ar|av|avg|ave|avr|average|car|cle|cms|gnd|rest|aa|g\\d|eeg|ears?|mast\\w*|linked[\\w"
          + " ]*";
  private static final Pattern LABEL =
      Pattern.compile(
          PREFIX + NAME + "(?:[\\s_:/-]+(?:" + COMMON + ")|[\\s_:/-]*(?:" + EARS + "))?\\.*");
  private static final Pattern TWO_NAMES =
      Pattern.compile(PREFIX + NAME + "\\s*([-/:_(=\\s])\\s*" + NAME + "\\)?");
  private static final Pattern AUXILIARY =
      Pattern.compile(
          "ecg|ekg|eog|emg|exg|resp|trig|status|mark|event|annot|sao2|spo2|pleth?|pulse|photic|gsr|temp|accel|gyro|ergo|battery|counter|stamp|^sti|^dc\\d|^erg\\d|^pol\\b|^[lr]oc\\b|(?<![a-z])aux|^acc["
              + " _.]?[xyz]|^(delta|theta|alpha|beta|gamma)(?![a-z])|^cq[_."
              + " ]|airflow|^(thor|abdo|snore|chin|position|light|sound)");
  private static final Pattern REFERENCE =
      Pattern.compile("(?:eeg[\\s_:.-]*)?[am][12](?![0-9a-z]).*");

  private Electrodes() {}

  /**
   * The electrode behind a label such as {@code EEG Fp1-REF} or {@code T3}. A bipolar pair has
   * none.
   */
  public static Optional<String> resolve(String label) {
    Matcher matcher = LABEL.matcher(plain(label));
    if (matcher.matches()) {
      return Optional.ofNullable(BY_SPELLING.get(matcher.group(1)));
    }
    // An old and a new name of one place, such as T7/T3.
    return pair(label)
        .filter(names -> names.get(0).equals(names.get(1)))
        .map(names -> names.get(0));
  }

  /**
   * Each label's electrode. Pairs resolve too if most labels are pairs against one electrode, as
   * that is a reference and no bipolar montage. In a bipolar montage, a pair that ends at an ear is
   * one more pair.
   */
  public static List<Optional<String>> resolveAll(List<String> written) {
    List<String> labels = withoutPrefix(written);
    List<String> against =
        labels.stream()
            .filter(label -> resolve(label).isEmpty())
            .flatMap(label -> pair(label).stream())
            .map(names -> names.get(1))
            .toList();
    long single = labels.stream().filter(label -> resolve(label).isPresent()).count();
    boolean common =
        against.size() > Math.max(1, single) && against.stream().distinct().count() == 1;
    if (banks(labels) || (!common && against.size() > 2 * single)) {
      return Collections.nCopies(labels.size(), Optional.empty());
    }
    return labels.stream()
        .map(
            label ->
                resolve(label)
                    .or(() -> pair(label).filter(names -> common).map(names -> names.get(0))))
        .toList();
  }

  /** The labels without a stream's or device's name that stands before most of their electrodes. */
  private static List<String> withoutPrefix(List<String> labels) {
    Map<String, List<String>> byPrefix =
        Groups.inOrder(labels, label -> label.replaceFirst("[^_:/\\s]*$", ""));
    for (Map.Entry<String, List<String>> group : byPrefix.entrySet()) {
      String prefix = group.getKey();
      List<String> bare =
          labels.stream()
              .map(label -> label.startsWith(prefix) ? label.substring(prefix.length()) : label)
              .toList();
      if (2 * group.getValue().size() > labels.size()
          && !auxiliary(prefix)
          && group.getValue().stream()
              .allMatch(label -> resolve(label).isEmpty() && pair(label).isEmpty())
          && 2 * bare.stream().flatMap(label -> resolve(label).stream()).count() > labels.size()) {
        return bare;
      }
    }
    return labels;
  }

  /** Whether these are BioSemi's A1..A32, B1.., C1.., where C3 or F4 is not the place so named. */
  static boolean banks(Collection<String> labels) {
    return labels.containsAll(List.of("A3", "A4", "B1", "B2"));
  }

  /** Whether a label names two electrodes, as in a bipolar montage. */
  public static boolean bipolar(String label) {
    return pair(label).isPresent();
  }

  private static Optional<List<String>> pair(String label) {
    Matcher two = TWO_NAMES.matcher(plain(label));
    return two.matches()
            && BY_SPELLING.containsKey(two.group(1))
            && BY_SPELLING.containsKey(two.group(3))
        ? Optional.of(Stream.of(1, 3).map(two::group).map(BY_SPELLING::get).toList())
        : Optional.empty();
  }

  private static String plain(String label) {
    return Text.lower(Text.trim(label))
        .replace("'", "")
        .replace("\"", "")
        .replaceFirst("\\s*(\\[\\d+]|\\(\\d+\\))$", "");
  }

  /** The electrode's name if the label has one, else the label. */
  public static String canonical(String label) {
    return resolve(label).orElse(label);
  }

  public static boolean auxiliary(String label) {
    return AUXILIARY.matcher(Text.lower(label)).find();
  }

  public static boolean earOrMastoid(String label) {
    return REFERENCE.matcher(Text.lower(label)).matches();
  }

  private static Map<String, String> spellings() {
    Map<String, String> spellings =
        new HashMap<>(Map.of("t3", "T7", "t4", "T8", "t5", "P7", "t6", "P8"));
    TenFive.POSITIONS.keySet().forEach(name -> spellings.put(Text.lower(name), name));
    return spellings;
  }
}
