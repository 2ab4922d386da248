package org.topofm.input.recording;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.input.montage.Montage;
import org.topofm.input.montage.Position;

/**
 * What is known of a recording without its samples.
 *
 * @param breaks the samples, in rising order, that follow a gap in time
 * @param bad the stretches that the file marks as bad
 * @param positions the places that were measured, by channel name
 * @param trials those that were chosen among its events
 */
public record Header(
    double rate,
    List<Channel> channels,
    int samples,
    List<Integer> breaks,
    List<Span> bad,
    Map<String, Position> positions,
    Trials trials) {
  public Header(
      double rate,
      List<Channel> channels,
      int samples,
      List<Integer> breaks,
      List<Span> bad,
      Map<String, Position> positions) {
    this(rate, channels, samples, breaks, bad, positions, Trials.NONE);
  }

  public Header(double rate, List<Channel> channels, int samples, List<Integer> breaks) {
    this(rate, channels, samples, breaks, List.of(), Map.of());
  }

  /** The places of the used channels and of {@code more}, where those are known. */
  public Montage montage(List<String> more) {
    return Montage.of(
        Stream.concat(used().stream(), more.stream()).collect(Collectors.toSet()), positions);
  }

  /** The names of the channels that the analysis uses. */
  public List<String> used() {
    return channels.stream()
        .filter(channel -> channel.leftOut() == null)
        .map(Channel::name)
        .toList();
  }

  /** Those of some channels that it has, in name order. */
  public List<String> among(List<String> names) {
    return names.stream().filter(used()::contains).sorted().toList();
  }

  /** The positions of used channels, by name; -1 for one that it lacks. */
  public int[] indices(List<String> names) {
    List<String> all =
        channels.stream().map(channel -> channel.leftOut() == null ? channel.name() : "").toList();
    return names.stream().mapToInt(all::indexOf).toArray();
  }

  /** As {@link #indices}, with the first used channel standing in for any that it lacks. */
  public int[] indicesWithStandIns(List<String> names) {
    int standIn = indices(used())[0];
    return Arrays.stream(indices(names)).map(index -> index < 0 ? standIn : index).toArray();
  }

  /** The same, with those of {@code names} that the file marks as bad counted as used. */
  public Header reviving(Set<String> names) {
    List<Channel> all =
        channels.stream()
            .map(
                each ->
                    Channel.MARKED_BAD.equals(each.leftOut()) && names.contains(each.name())
                        ? new Channel(each.label(), each.electrode(), null)
                        : each)
            .toList();
    return new Header(rate, all, samples, breaks, bad, positions, trials);
  }

  public Header with(Trials chosen) {
    return new Header(rate, channels, samples, breaks, bad, positions, chosen);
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
