package org.topofm.core;

/**
 * One reading of input that allows several. A reading that the data contradicts is no guess, but a
 * {@link BadInputException} that names the flag.
 *
 * @param choice what was chosen, as a sentence without its full stop
 * @param evidence what speaks for it, or that nothing does, as a clause
 * @param flag what the user passes to overrule it
 * @param confirmed whether the data bears it out; if not, it is a warning
 */
public record Guess(String choice, String evidence, String flag, boolean confirmed) {
  public static Guess confirmed(String choice, String evidence, String flag) {
    return new Guess(choice, evidence, flag, true);
  }

  public static Guess unconfirmed(String choice, String evidence, String flag) {
    return new Guess(choice, evidence, flag, false);
  }

  /** The guess among a reader's {@link Remarks}, which a study lists as its assumptions. */
  public String remark() {
    String text = choice + ": " + evidence + ". To overrule this, pass " + flag + ".";
    return confirmed ? text : Remarks.warning(text);
  }
}
