package example;

import java.nio.file.Path;
import org.datavec.api.records.reader.RecordReader;
import org.deeplearning4j.datasets.datavec.RecordReaderDataSetIterator;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.evaluation.classification.Evaluation;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.dataset.api.iterator.DataSetIterator;
import org.nd4j.linalg.learning.config.Adam;
import org.topofm.api.EegData;
import org.topofm.api.Fold;
import org.topofm.api.MapSource;
import org.topofm.api.Topofm;

/** Trains a small network on a cohort's maps, and scores it on subjects that it has not seen. */
public final class OwnNetwork {
  private OwnNetwork() {}

  public static void main(String[] arguments) {
    try (Topofm topofm = Topofm.builder().maps("z", "grey", 16, "grid").build()) {
      EegData data = topofm.read(Path.of(arguments[0]));
      Evaluation unseen = new Evaluation(data.classes());
      for (Fold fold : topofm.folds(data, 4, 0)) {
        MapSource maps = topofm.mapSource(data, fold.train(), "activity", "mobility");
        MultiLayerNetwork network = network(maps);
        network.fit(batches(maps.shuffled(fold.train(), 0)), 15);
        network.doEvaluation(batches(maps.reader(fold.test())), unseen);
      }
      System.out.printf(
          "%.0f%% of the held-out subjects' segments are right%n", 100 * unseen.accuracy());
    }
  }

  private static DataSetIterator batches(RecordReader reader) {
    return new RecordReaderDataSetIterator(reader, 16, 1, reader.getLabels().size());
  }

  private static MultiLayerNetwork network(MapSource maps) {
    MultiLayerNetwork network =
        new MultiLayerNetwork(
            new NeuralNetConfiguration.Builder()
                .seed(0)
                .updater(new Adam(0.005))
                .list()
                .layer(
                    new ConvolutionLayer.Builder(3, 3)
                        .stride(2, 2)
                        .nOut(8)
                        .activation(Activation.RELU)
                        .build())
                .layer(
                    new OutputLayer.Builder()
                        .nOut(maps.classes().size())
                        .activation(Activation.SOFTMAX)
                        .build())
                .setInputType(InputType.convolutional(maps.size(), maps.size(), maps.planes()))
                .build());
    network.init();
    return network;
  }
}
