package org.topofm.network.weights;

import java.util.List;
import java.util.Optional;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.io.Json;
import org.topofm.network.InputScaling;

/**
 * The published weights that topofm knows, from {@code models/catalogue.json}. The first is the
 * default.
 */
public record Catalogue(List<Model> models) {
  /** One published file. */
  public record Model(
      String name,
      String about,
      String file,
      String url,
      long bytes,
      String sha256,
      String licence,
      InputScaling scaling) {}

  public static Catalogue builtIn() {
    return new Catalogue(
        List.of(Json.parse("catalogue", Text.resource("models/catalogue.json"), Model[].class)));
  }

  public Model standard() {
    return models.get(0);
  }

  public List<String> names() {
    return models.stream().map(Model::name).toList();
  }

  public Model named(String name) {
    return models.get(names().indexOf(Names.require("the catalogue", "weights", name, names())));
  }

  public Optional<Model> withHash(String sha256) {
    return models.stream().filter(model -> model.sha256().equals(sha256)).findFirst();
  }

  /** The input scaling of a named entry, or one that is written out. */
  public InputScaling scaling(String text) {
    return text.contains(":") ? InputScaling.parse(text) : named(text).scaling();
  }
}
