package org.topofm.network.weights;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.topofm.core.io.Digest;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNet;

/** A ResNet's parameters, and what is known about them. */
public record Weights(String name, String sha256, InputScaling scaling, ResNet net, Tuned tuned)
    implements Backbone {
  public static final String UNTRAINED = "untrained";

  /** The seeded random network. It is the same in every run, whatever the study's seed. */
  public static Weights untrained() {
    return new Weights(
        UNTRAINED,
        new Digest().add("untrained ResNet-18, seed 0").hex(),
        Catalogue.builtIn().standard().scaling(),
        ResNet.untrained(0),
        Tuned.NOT);
  }

  /** The same weights behind {@link ResNet#upTo}. */
  public Weights upTo(int stage, int side) {
    return new Weights(name, sha256, scaling, net.upTo(stage, side), tuned);
  }

  public Weights with(Tuned other) {
    return new Weights(name, sha256, scaling, net, other);
  }

  public Weights pooled(int parts) {
    return new Weights(name, sha256, scaling, net.pooled(parts), tuned);
  }

  @Override
  public String layer() {
    return "";
  }

  @Override
  public Weights with(InputScaling other) {
    return new Weights(name, sha256, other, net, tuned);
  }

  @Override
  public byte[] pack() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      Safetensors.write(
          bytes,
          new WeightFiles.Content(
              net.tensors(), Map.of("name", name, "sha256", sha256, Card.KEY, card())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Weights unpack(byte[] bytes) {
    try {
      WeightFiles.Content content = Safetensors.read(bytes);
      UnaryOperator<String> field = key -> requireNonNull(content.metadata().get(key));
      Card card = Card.parse("weights", field.apply(Card.KEY));
      return new Weights(
          field.apply("name"),
          field.apply("sha256"),
          card.scaling(),
          ResNet.of(content.tensors()),
          card.tuned());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String card() {
    return new Card(scaling, tuned).text();
  }
}
