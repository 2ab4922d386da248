package org.topofm.support;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.ObjectInputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;

class ArchitectureTest {
  private static final List<String> ORDER =
      Text.split(
              """
              spi
              core core.math core.io core.cache
              input.montage input.recording input.recording.table input.recording.format
              input.cohort input.cohort.source
              feature.signal feature feature.profile
              map.topomap map.figure
              network network.weights network.gemm network.engine network.torch network.train
              model.learn model.learn.step model.learn.classifier
              model.design model.evaluate model.pipeline
              table.extract table.export table.finetune table.dataset table.archive
              result.fit result.analysis result.report
              study.control study.config study study.doctor study.bundle study.spark
              api cli\
              """,
              "\\s")
          .stream()
          .map(name -> "org.topofm." + name)
          .toList();
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.topofm");

  @Test
  void packagesUseOnlyThoseBeforeThem() {
    assertThat(
            CLASSES.stream()
                .filter(type -> !type.getSimpleName().equals("package-info"))
                .map(type -> type.getPackageName())
                .distinct())
        .isSubsetOf(ORDER)
        .containsAll(ORDER.stream().filter(name -> !name.endsWith("torch")).toList());
    for (int i = 0; i + 1 < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(ORDER.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(ORDER.subList(i + 1, ORDER.size()).toArray(String[]::new))
          .allowEmptyShould(true)
          .check(CLASSES);
    }
  }

  @Test
  void noPackagesFormCircles() {
    SlicesRuleDefinition.slices()
        .matching("org.topofm.(**)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void onlyTheNetworkTheApiAndOneHelperKnowNd4j() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.topofm.network..", "org.topofm.api")
        .and()
        .doNotBelongToAnyOf(Matrices.class)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.nd4j..", "org.deeplearning4j..", "ai.onnxruntime..")
        .check(CLASSES);
  }

  @Test
  void onlyTheSparkPackageNeedsSparkAndHadoop() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.topofm.study.spark")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark..", "org.apache.hadoop..", "org.apache.parquet.hadoop..")
        .check(CLASSES);
  }

  @Test
  void theLibraryNeitherPrintsNorExitsNorDeserialises() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.topofm.cli")
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(CLASSES);
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(ObjectInputStream.class)
        .check(CLASSES);
  }
}
