package org.topofm.feature.signal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.input.montage.Montage;
import org.topofm.input.montage.SphericalSpline;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;

/**
 * Rebuilds the bad channels of one recording from its good ones, by spherical splines.
 *
 * @param wanted the channels that the analysis needs
 * @param faults those of the wanted channels and of the recording's others, by name
 */
public record Repair(Header header, List<String> wanted, Map<String, ChannelFault> faults) {
  /** At most one in this many channels is rebuilt. */
  public static final int ONE_IN = 5;

  /** The code of each used channel's fault, in name order, as a table for the cache. */
  public static double[][] search(Recording recording) {
    Header header = recording.header();
    ChannelFault[] found =
        BadChannels.find(recording, header.indices(header.used().stream().sorted().toList()));
    return new double[][] {Arrays.stream(found).mapToDouble(ChannelFault::code).toArray()};
  }

  /** The repair of the channels that {@link #search} found, and of those that the header lacks. */
  public static Repair of(Header header, List<String> wanted, double[] found) {
    Map<String, ChannelFault> faults = new TreeMap<>();
    List<String> used = header.used().stream().sorted().toList();
    wanted.stream()
        .filter(name -> !used.contains(name))
        .forEach(name -> faults.put(name, ChannelFault.MISSING));
    Arrays.stream(Indices.where(found.length, c -> found[c] != 0))
        .forEach(c -> faults.put(used.get(c), ChannelFault.of(found[c])));
    return new Repair(header, wanted, faults);
  }

  /** The same, in which it is no fault of the reference electrode to be flat. */
  public Repair sparing(String reference) {
    Map<String, ChannelFault> others = new TreeMap<>(faults);
    others.remove(reference, ChannelFault.FLAT);
    return new Repair(header, wanted, others);
  }

  /** The wanted channels that are bad. */
  public List<String> bad() {
    return wanted.stream().filter(faults::containsKey).toList();
  }

  /** Such as {@code Fz (flat), O1 (wild)}. */
  public String describe() {
    return Text.some(
        bad().stream()
            .map(name -> name + " (" + requireNonNull(faults.get(name)).key() + ")")
            .toList());
  }

  /** Why the bad channels cannot be rebuilt, if they cannot. */
  public Optional<String> obstacle() {
    if (bad().size() * ONE_IN > wanted.size()) {
      return Optional.of("more than one in " + ONE_IN + " channels is bad");
    }
    boolean placed =
        header.montage(wanted).places().keySet().containsAll(bad())
            && donors().size() >= (ONE_IN - 1) * bad().size();
    return placed
        ? Optional.empty()
        : Optional.of("electrodes have no positions, which --positions gives");
  }

  /** The recording with the wanted channels alone, in their order. */
  public Recording apply(Recording recording) {
    Montage montage = header.montage(wanted);
    List<String> bad = bad();
    List<String> donors = bad.isEmpty() ? List.of() : donors();
    double[][] weights =
        bad.isEmpty()
            ? new double[0][]
            : SphericalSpline.SMOOTH.weights(
                donors.stream().map(montage::place).toList(),
                bad.stream().map(montage::place).toList());
    List<String> read =
        Stream.concat(donors.stream(), wanted.stream().filter(name -> !bad.contains(name)))
            .distinct()
            .toList();
    Samples samples =
        (channels, from, count) -> {
          double[][] values = recording.samples().read(header.indices(read), from, count);
          return Arrays.stream(channels)
              .mapToObj(wanted::get)
              .map(
                  name ->
                      bad.contains(name)
                          ? mix(weights[bad.indexOf(name)], values)
                          : values[read.indexOf(name)])
              .toArray(double[][]::new);
        };
    List<Channel> channels = wanted.stream().map(name -> new Channel(name, name, null)).toList();
    return new Recording(
        new Header(
            header.rate(),
            channels,
            header.samples(),
            header.breaks(),
            header.bad(),
            header.positions()),
        samples,
        recording.notes());
  }

  private List<String> donors() {
    Set<String> placed = header.montage(wanted).places().keySet();
    return header.used().stream()
        .filter(name -> !faults.containsKey(name) && placed.contains(name))
        .sorted()
        .toList();
  }

  private static double[] mix(double[] weights, double[][] values) {
    double[] sum = new double[values[0].length];
    for (int d = 0; d < weights.length; d++) {
      for (int t = 0; t < sum.length; t++) {
        sum[t] += weights[d] * values[d][t];
      }
    }
    return sum;
  }
}
