package org.topofm.study.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.feature.profile.Signature;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.recording.Recording;
import org.topofm.model.design.Designs;

class TwinsTest {
  private static final int[] CHANNELS = IntStream.range(0, 19).toArray();

  private static List<String> twins(List<Recording> recordings) {
    return Twins.among(
            IntStream.range(0, recordings.size())
                .mapToObj(r -> Designs.member(r, r, "", r, false))
                .toList(),
            recordings.stream().map(each -> Signature.ofHalves(each, CHANNELS)).toList())
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 30})
  void shortRecordingsOfStrangersSeldomRaiseDoubt(int seconds) {
    assertThat(
            IntStream.range(0, 30)
                .filter(
                    seed ->
                        !twins(
                                new SyntheticCohort(20, seconds, 1.2, 0, seed)
                                    .cohort().entries().stream().map(CohortEntry::open).toList())
                            .isEmpty())
                .count())
        .isLessThanOrEqualTo(2);
  }

  @Test
  void onePersonTwiceAmongStrangersIsOftenFound() {
    int found = 0;
    for (int seed = 0; seed < 10; seed++) {
      List<CohortEntry> people = new SyntheticCohort(20, 60, 1.2, 0, seed).cohort().entries();
      List<Recording> files =
          new ArrayList<>(people.stream().map(each -> each.open().part(0, 3840)).toList());
      files.add(people.get(0).open().part(3840, 7680));
      found += twins(files).contains("s0 and s20") ? 1 : 0;
    }
    assertThat(found).isGreaterThan(4);
  }
}
