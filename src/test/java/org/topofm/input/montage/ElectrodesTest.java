package org.topofm.input.montage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElectrodesTest {

  @ParameterizedTest
  @CsvSource({
    "EEG Fp1-REF,Fp1",
    "fp1-le,Fp1",
    "FP1.,Fp1",
    "T3,T7",
    "Cz..,Cz",
    "EEG T6-A2,P8",
    "C3:M2,C3",
    "tp9,TP9",
    "fcc3H,FCC3h",
    "T7/T3,T7",
    "EEG O1-Avg,O1",
    "Erg1,",
    "Fp1-F7,",
    "EEG Fpz-Cz,",
    "ECG,",
    "EOG left,",
    "A1,",
    "C7,"
  })
  void labelsResolveToElectrodes(String label, String electrode) {
    assertThat(Electrodes.resolve(label).orElse(null)).isEqualTo(electrode);
  }

  @Test
  void montageAllAgainstCzIsNotBipolar() {
    assertThat(Electrodes.resolveAll(List.of("Fp1-Cz", "F3-Cz", "O1-Cz", "O2-Cz")))
        .extracting(Optional::orElseThrow)
        .containsExactly("Fp1", "F3", "O1", "O2");
  }
}
