package org.topofm.network.weights;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.TestMaps;
import org.topofm.support.Cli;
import org.topofm.support.Shared;
import org.topofm.support.Writers;

class WeightFilesTest {

  @TempDir Path folder;

  private static Weights read(Path file) {
    return WeightFiles.read(file, "", null, Catalogue.builtIn(), Listener.LOG).resNet("a test");
  }

  @Test
  void everyWeightFormatGivesTheSameNetwork() {
    ResNet expected = Weights.untrained().net();
    for (Path file : TorchWriter.everyFormat(folder)) {
      ResNet net = read(file).net();
      assertThat(net.steps()).isEqualTo(expected.steps());
      for (ResNetLayer step : ResNet.convolutions(net.steps())) {
        assertThat(Arrays.equals(net.kernel(step).weights(), expected.kernel(step).weights()))
            .as(file + " " + step.name())
            .isTrue();
      }
    }
  }

  @Test
  void blockCountsAndScalingComeWithTheFile() {
    Weights weights = read(Shared.weights());
    assertThat(weights.name()).isEqualTo("resnet18-mlnet");
    assertThat(weights.net().steps()).isEqualTo(ResNetLayer.of(List.of(2, 2, 2, 3), 224));
    Cli.ok("models export --weights", Shared.weights(), "--out", folder.resolve("w.safetensors"));
    assertThat(
            TestMaps.embed(
                read(folder.resolve("w.safetensors")),
                "dl4j",
                "float32",
                1,
                TestMaps.MAPS.subList(0, 1)))
        .isDeepEqualTo(TestMaps.embed(weights, "dl4j", "float32", 1, TestMaps.MAPS.subList(0, 1)));
  }

  @Test
  void picklesAreReadAsData() {
    byte[] pickle =
        ("\200\2cos\nmkdir\n(" + TorchWriter.text(folder.resolve("made").toString()) + "tR.")
            .getBytes(ISO_8859_1);
    assertThat(((Pickle.Call) Pickle.read(ByteBuffer.wrap(pickle))).callee())
        .isEqualTo(new Pickle.Global("os.mkdir"));
    assertThatThrownBy(() -> read(Writers.bytes(folder.resolve("call.pth"), pickle)))
        .isInstanceOf(BadInputException.class);
    assertThat(folder.resolve("made")).doesNotExist();
  }
}
