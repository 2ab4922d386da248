package org.topofm.input.cohort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClassesTest {
  @ParameterizedTest
  @CsvSource({
    "abnormal,normal",
    "1.0,0.0",
    "1,-1",
    "1.0,-1.0",
    "1,0",
    "atypical,neurotypical",
    "Unhealthy,Healthy",
    "not healthy,healthy",
    "EEG_abnormal,EEG_normal",
    "seizure,nonseizure",
    "seizure,no_seizure",
    "task,rest",
    "post,pre",
    "sch,norm",
    "ADHD,Control",
    "yes,no",
    "True,False"
  })
  void thePositiveClassIsTheOneThatIsNoControl(String positive, String negative) {
    for (List<String> labels : List.of(List.of(positive, negative), List.of(negative, positive))) {
      assertThat(Classes.ordered("test", labels, "")).containsExactly(negative, positive);
      assertThat(Classes.ordered("test", labels, negative)).containsExactly(positive, negative);
    }
  }
}
