package org.topofm.input.recording;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The one mapping between a recording's time and its stored samples. The clock runs on through a
 * pause, and between epochs, while the samples do not.
 *
 * @param stretches in the order of their samples
 */
public record Clock(Kind kind, double rate, List<Stretch> stretches) {
  /** How a file holds its signal. */
  public enum Kind {
    /** As it was recorded, perhaps with pauses. The clock starts at the first sample. */
    CONTINUOUS,
    /** In epochs, which may overlap in time. */
    EPOCHS,
    /** In epochs that are the trials themselves, so that no events have to be named. */
    TRIALS
  }

  /** Samples that follow each other in time. The clock is {@code ahead} of them by some seconds. */
  public record Stretch(Span samples, double ahead) {}

  /** The clock of a recording without pauses. */
  public static Clock of(Header header) {
    return new Clock(
        Kind.CONTINUOUS, header.rate(), List.of(new Stretch(new Span(0, header.samples()), 0)));
  }

  /** Where the recorded part of an event lies. It stays in its epoch, and goes on after a pause. */
  public Place place(Event event) {
    if (kind != Kind.CONTINUOUS) {
      return holding(event)
          .map(
              epoch -> {
                double start = event.onset() - epoch.ahead;
                double early = Math.max(0, epoch.samples.from() / rate - start);
                return new Place(
                    start + early,
                    Math.max(
                        0, Math.min(event.duration(), epoch.samples.to() / rate - start) - early));
              })
          .orElse(Place.NOWHERE);
    }
    double start = stored(event.onset());
    double end = event.onset() + event.duration();
    if (holding(event).isPresent() && holding(event).equals(holding(event.at(end, 0)))) {
      return new Place(start, event.duration());
    }
    return holding(event).isPresent() || stored(end) > start
        ? new Place(start, stored(end) - start)
        : Place.NOWHERE;
  }

  /**
   * Where an event lies for its window. The window is lost if it lies outside the event's own epoch
   * or unbroken run, where the file holds other times.
   *
   * @param edges those of the recording's unbroken runs
   */
  Place place(Event event, Window window, int[] edges) {
    if (!window.given()) {
      return place(event);
    }
    return holding(event)
        .flatMap(
            stretch -> {
              Place place = new Place(event.onset() - stretch.ahead, event.duration());
              Span span = place.span(window, rate);
              Span own =
                  kind == Kind.CONTINUOUS
                      ? run(edges, (int) Math.rint(place.start() * rate))
                      : stretch.samples;
              boolean beyond = span.to() <= 0 || span.from() >= edges[edges.length - 1];
              return Optional.of(place)
                  .filter(each -> beyond || own.overlaps(span.from(), span.to()));
            })
        .orElse(Place.NOWHERE);
  }

  /** The seconds that an event's epoch covers, from the event. */
  public Window extent(Event event) {
    Stretch epoch = stretches.get(event.detail().epoch());
    double zero = sample(epoch, event.onset());
    return new Window((epoch.samples.from() - zero) / rate, (epoch.samples.to() - zero) / rate);
  }

  /** An event whose times count stored samples, as one on the clock. */
  public Event timed(Event stored) {
    int first = last(each -> each.samples.from() <= Math.rint(stored.onset() * rate));
    double ahead = stretches.get(first).ahead;
    if (kind != Kind.CONTINUOUS) {
      return stored
          .at(stored.onset() + ahead, stored.duration())
          .inEpoch(first, stored.detail().facts());
    }
    int end =
        Math.max(
            first,
            last(
                each ->
                    each.samples.from() < Math.rint((stored.onset() + stored.duration()) * rate)));
    return stored.at(
        stored.onset() + ahead, stored.duration() + (stretches.get(end).ahead - ahead));
  }

  /**
   * The stretch in which an event starts. The first and the last of a continuous recording reach
   * outwards.
   */
  private Optional<Stretch> holding(Event event) {
    if (event.detail().epoch() >= 0) {
      return Optional.of(stretches.get(event.detail().epoch()));
    }
    Predicate<Stretch> lasts = each -> sample(each, event.onset()) < each.samples.to();
    if (kind != Kind.CONTINUOUS) {
      return stretches.stream()
          .filter(lasts.and(each -> begun(each, event.onset())))
          .reduce((earlier, later) -> later);
    }
    int number = last(each -> begun(each, event.onset()));
    return Optional.of(stretches.get(number))
        .filter(lasts.or(each -> number == stretches.size() - 1));
  }

  /** A time as seconds of stored samples. One in a pause falls on the pause's edge. */
  private double stored(double time) {
    int number = last(each -> begun(each, time));
    Stretch stretch = stretches.get(number);
    return number == stretches.size() - 1
        ? time - stretch.ahead
        : Math.min(time - stretch.ahead, stretch.samples.to() / rate);
  }

  private boolean begun(Stretch stretch, double time) {
    return sample(stretch, time) >= stretch.samples.from();
  }

  private double sample(Stretch stretch, double time) {
    return Math.rint((time - stretch.ahead) * rate);
  }

  /** The number of the last stretch that has begun, or 0. */
  private int last(Predicate<Stretch> begun) {
    int low = 0;
    for (int high = stretches.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (begun.test(stretches.get(middle))) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** The unbroken run that holds a sample, or lies nearest. */
  private static Span run(int[] edges, int sample) {
    int at = Arrays.binarySearch(edges, sample);
    int run = Math.max(0, Math.min(edges.length - 2, at < 0 ? -at - 2 : at));
    return new Span(edges[run], edges[run + 1]);
  }
}
