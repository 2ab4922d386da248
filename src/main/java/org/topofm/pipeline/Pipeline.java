package org.topofm.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.evaluate.Protocol;
import org.topofm.feature.FeatureOptions;
import org.topofm.learn.Classifier;
import org.topofm.learn.Selection;
import org.topofm.network.train.TuningOptions;
import org.topofm.signal.SignalOptions;
import org.topofm.topomap.MapOptions;

/**
 * One way from a recording to a class.
 *
 * @param channels the channels to use, by name; empty for all
 * @param ranking how channels are ranked in each fold, or empty
 * @param top how many of the ranked channels are kept
 * @param untrained whether deep blocks use the untrained network, whatever the weights
 * @param finetune how the network is fine-tuned in each fold, if it is
 */
public record Pipeline(
    String name,
    List<Part> parts,
    SignalOptions signal,
    FeatureOptions features,
    MapOptions maps,
    List<String> channels,
    String ranking,
    int top,
    Selection selection,
    List<Classifier> classifiers,
    List<Protocol> protocols,
    boolean calibrate,
    boolean untrained,
    @Nullable TuningOptions finetune) {
  /** A block of columns: the values of some features, or the embeddings of their maps. */
  public record Part(boolean deep, List<String> features, double weight) {}

  /** A pipeline of all channels with no selection, and as yet no classifier or protocol. */
  public static Pipeline plain(
      String name,
      List<Part> parts,
      SignalOptions signal,
      FeatureOptions features,
      MapOptions maps) {
    return new Pipeline(
        name,
        parts,
        signal,
        features,
        maps,
        List.of(),
        "",
        0,
        Selection.NONE,
        List.of(),
        List.of(),
        false,
        false,
        null);
  }

  public boolean deep() {
    return parts.stream().anyMatch(Part::deep);
  }

  /** A variant for a control, under another name. */
  public Pipeline variant(String otherName, SignalOptions otherSignal, boolean otherUntrained) {
    return new Pipeline(
        otherName,
        parts,
        otherSignal,
        features,
        maps,
        channels,
        ranking,
        top,
        selection,
        classifiers,
        protocols,
        calibrate,
        otherUntrained,
        finetune);
  }

  /** The same pipeline with other classifiers and protocols. */
  public Pipeline scoredBy(
      List<Classifier> otherClassifiers, List<Protocol> otherProtocols, boolean calibrated) {
    return new Pipeline(
        name,
        parts,
        signal,
        features,
        maps,
        channels,
        ranking,
        top,
        selection,
        otherClassifiers,
        otherProtocols,
        calibrated,
        untrained,
        finetune);
  }
}
