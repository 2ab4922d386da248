package org.topofm.network.weights;

import java.io.IOException;
import java.io.OutputStream;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.core.Listener;
import org.topofm.core.Progress;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Digest;
import org.topofm.network.InputScaling;

/**
 * Keeps published weights in the user's cache folder, and finds the weights that a command names.
 */
public record WeightStore(Catalogue catalogue, Path folder, Listener listener) {
  public static WeightStore standard(Listener listener) {
    return new WeightStore(Catalogue.builtIn(), Installation.home().resolve("models"), listener);
  }

  /**
   * Loads a file, a catalogue entry (fetched if need be) or {@code untrained}. Without a name it
   * takes {@code TOPOFM_WEIGHTS}, then the default entry. {@code layer} is one of an ONNX file, or
   * empty.
   */
  public Backbone load(@Nullable String named, String layer, @Nullable InputScaling scaling) {
    String name = name(named);
    if (name.equals(Weights.UNTRAINED)) {
      WeightFiles.requireNoLayer(name, layer);
      listener.note("Using the untrained network: seeded random weights, not a pretrained model.");
      return Weights.untrained();
    }
    if (!catalogue.names().contains(name)) {
      return WeightFiles.read(Path.of(name), layer, scaling, catalogue, listener);
    }
    Catalogue.Model model = catalogue.named(name);
    return WeightFiles.read(fetch(model, model.url()), layer, scaling, catalogue, listener);
  }

  /** What {@link #load} takes a name, or the lack of one, to mean. */
  public String name(@Nullable String named) {
    return Optional.ofNullable(named)
        .or(() -> Installation.variable("TOPOFM_WEIGHTS"))
        .orElse(catalogue.standard().name());
  }

  /** What the named weights say of their fine-tuning. It neither fetches nor loads them. */
  public Tuned tuned(@Nullable String named) {
    return file(named).flatMap(Card::peek).map(Card::tuned).orElse(Tuned.NOT);
  }

  /** The file that a name means, unless it is of the catalogue or untrained. */
  public Optional<Path> file(@Nullable String named) {
    return Optional.of(name(named))
        .filter(name -> !name.equals(Weights.UNTRAINED) && !catalogue.names().contains(name))
        .map(Path::of);
  }

  public Path path(Catalogue.Model model) {
    return folder.resolve(model.file());
  }

  /** Downloads a model from {@code url}, unless an intact copy is already here. */
  public Path fetch(Catalogue.Model model, String url) {
    if (Files.exists(path(model)) && Digest.of(path(model)).equals(model.sha256())) {
      return path(model);
    }
    try (AtomicFile file = new AtomicFile(path(model));
        Progress progress = listener.start("fetching " + model.name(), model.bytes(), "bytes")) {
      try (OutputStream out = file.open()) {
        Download.copy(url, out, model.bytes(), progress, Installation::variable);
      }
      if (!Digest.of(file.draft()).equals(model.sha256())) {
        throw new IOException("what arrived does not have the catalogue's SHA-256");
      }
      file.commit();
      return path(model);
    } catch (IOException e) {
      throw new BadInputException(
          url,
          "cannot fetch the weights '"
              + model.name()
              + "' ("
              + (e instanceof UnknownHostException ? "no such host: " : "")
              + e.getMessage()
              + ")",
          "download that address elsewhere and run 'topofm models import FILE', or pass --weights"
              + " FILE; behind a proxy, set HTTPS_PROXY");
    }
  }

  /** Copies a published file into the folder, once its hash says which one it is. */
  public Catalogue.Model importFile(Path source) {
    BadInputException.requireFile(source);
    Catalogue.Model model =
        catalogue
            .withHash(Digest.of(source))
            .orElseThrow(
                () ->
                    new BadInputException(
                        source,
                        "its SHA-256 matches no catalogue entry",
                        "download it again, or use it where it is with --weights FILE"
                            + " --input-scaling SCALING"));
    AtomicFile.write(path(model), out -> Files.copy(source, out));
    return model;
  }
}
