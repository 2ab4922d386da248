package org.topofm.montage;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topofm.core.Text;

/** Names of the 10-10 system, and the ways that files spell them. */
public final class Electrodes {
  /** The column order of the public ADHD dataset and of NeuroGuide's text export. */
  public static final List<String> CLINICAL_19 =
      Text.split("Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T7 T8 P7 P8 Fz Cz Pz", " ");

  private static final Map<String, String> BY_SPELLING = spellings();
  private static final Pattern LABEL =
      Pattern.compile(
          "(?:eeg[\\s_:.-]*)?([a-z]{1,2}(?:\\d{1,2}|z))\\.*(?:[\\s_:/-]+(?:ref\\w*|le|re|ar|av|avg|ave|avr|average|car|cle|linked\\w*|eeg|g\\d|[am][12]|a12|aa|[am]1[+/]?[am]2))?\\.*");
  private static final Pattern AUXILIARY =
      Pattern.compile(
          "ecg|ekg|eog|emg|exg|resp|trig|status|mark|event|annot|sao2|spo2|pleth|pulse|photic|gsr|temp|accel|gyro|ergo|battery|^sti|^dc\\d|^pol\\b|^[lr]oc\\b");
  private static final Pattern REFERENCE =
      Pattern.compile("(?:eeg[\\s_:.-]*)?[am][12](?![0-9a-z]).*");

  private Electrodes() {}

  /**
   * The electrode behind a label such as {@code EEG Fp1-REF} or {@code T3}. A bipolar pair has
   * none.
   */
  public static Optional<String> resolve(String label) {
    Matcher matcher =
        LABEL.matcher(Text.lower(Text.trim(label)).replace("'", "").replace("\"", ""));
    return matcher.matches()
        ? Optional.ofNullable(BY_SPELLING.get(matcher.group(1)))
        : Optional.empty();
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
    List<String> names =
        new ArrayList<>(Text.split("Nz Fp1 Fpz Fp2 O1 Oz O2 O9 O10 I1 Iz I2", " "));
    // Each row's prefix for the positions up to 6, then for 7 to 10.
    for (String[] row :
        new String[][] {
          {"AF", "AF"}, {"F", "F"}, {"FC", "FT"}, {"C", "T"}, {"CP", "TP"}, {"P", "P"}, {"PO", "PO"}
        }) {
      names.add(row[0] + "z");
      for (int position = 1; position <= 10; position++) {
        names.add(row[position <= 6 ? 0 : 1] + position);
      }
    }
    Map<String, String> spellings =
        new HashMap<>(Map.of("t3", "T7", "t4", "T8", "t5", "P7", "t6", "P8"));
    names.forEach(name -> spellings.put(Text.lower(name), name));
    return spellings;
  }
}
