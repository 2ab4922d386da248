package org.topofm.model.learn.classifier;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;

/**
 * A fitted classifier of one class against the rest, as plain data. The names below are stored in
 * model bundles, and a bundle can name nothing else.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Svm.class, name = "svm"),
  @JsonSubTypes.Type(value = Neighbours.class, name = "knn"),
  @JsonSubTypes.Type(value = Trees.class, name = "trees"),
  @JsonSubTypes.Type(value = Perceptron.class, name = "layers"),
  @JsonSubTypes.Type(value = NaiveBayes.class, name = "naive-bayes"),
  @JsonSubTypes.Type(value = Discriminant.class, name = "lda")
})
public interface Scorer {
  /**
   * A score a row, above 0 for the class. A classifier that gives a probability p scores 2p - 1.
   */
  double[] score(float[][] rows);
}
