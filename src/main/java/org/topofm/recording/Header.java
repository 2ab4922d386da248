package org.topofm.recording;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What is known of a recording without its samples.
 *
 * @param breaks the samples, in rising order, that follow a gap in time
 */
public record Header(double rate, List<Channel> channels, int samples, List<Integer> breaks) {
  /** The names of the channels that the analysis uses. */
  public List<String> used() {
    return channels.stream()
        .filter(channel -> channel.leftOut() == null)
        .map(Channel::name)
        .toList();
  }

  /** The positions of used channels, by name. */
  public int[] indices(List<String> names) {
    List<String> all =
        channels.stream().map(channel -> channel.leftOut() == null ? channel.name() : "").toList();
    return names.stream().mapToInt(all::indexOf).toArray();
  }

  /** The edges of the unbroken runs: 0, each break, and the sample count. */
  public int[] edges() {
    return IntStream.concat(
            IntStream.of(0, samples),
            breaks.stream().mapToInt(Integer::intValue).filter(at -> at > 0 && at < samples))
        .distinct()
        .sorted()
        .toArray();
  }

  public double seconds() {
    return samples / rate;
  }
}
