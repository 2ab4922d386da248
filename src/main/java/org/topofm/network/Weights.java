package org.topofm.network;
import org.topofm.core.Digest;
import org.topofm.core.Json;
import java.util.List;
import java.util.stream.Stream;

/**
 * A loaded network and what is known about it.
 *
 * @param name the catalogue entry, the file's name, or {@code untrained}
 * @param sha256 of the file; for the untrained network, of its seed
 * @param seen who it was fine-tuned on
 */
public record Weights(String name, String sha256, InputScaling scaling, ResNet net, Seen seen) {
  public static final String UNTRAINED = "untrained";

  /** The subjects, and the digests of the recordings, that fine-tuning trained or validated on. */
  public record Seen(List<String> subjects, List<String> digests) {
    public static final Seen NOBODY = new Seen(List.of(), List.of());

    public Seen plus(Seen more) {
      return new Seen(Stream.concat(subjects.stream(), more.subjects.stream()).distinct().sorted().toList(), Stream.concat(digests.stream(), more.digests.stream()).distinct().sorted().toList());
    }
  }

  /** What a weight file that topofm wrote says about itself. */
  record Card(int format, InputScaling scaling, Seen seen) {
    static final int FORMAT = 1;
    /** The metadata key that holds it as JSON. */
    static final String KEY = "topofm";
  }

  /** The seeded random network. It is the same in every run, whatever the study's seed. */
  public static Weights untrained() {
    return new Weights(UNTRAINED, new Digest().add("untrained ResNet-18, seed 0").hex(), Catalogue.builtIn().standard().scaling(), ResNet.untrained(0), Seen.NOBODY);
  }

  String card() { return Json.compact(new Card(Card.FORMAT, scaling, seen)); }
}
