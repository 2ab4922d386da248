package org.topofm.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.io.Json;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.engine.OnnxEngine;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.Tuned;
import org.topofm.network.weights.WeightFiles;
import org.topofm.network.weights.WeightStore;
import org.topofm.network.weights.Weights;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "models",
    description = "List, fetch, import, look into and export network weights.",
    footer = {"%nExample:", "  topofm models fetch resnet18"},
    subcommands = {
      ModelsCommand.Show.class,
      ModelsCommand.Fetch.class,
      ModelsCommand.Import.class,
      LayersCommand.class,
      ModelsCommand.Export.class
    })
final class ModelsCommand {
  private ModelsCommand() {}

  @Command(
      name = "list",
      description = "Show the catalogue, and which weights are here.",
      footer = {"%nExample:", "  topofm models list"})
  static final class Show implements Runnable {
    @Mixin private final CommonFlags common = new CommonFlags();

    @Override
    public void run() {
      WeightStore store = WeightStore.standard(common.listener());
      for (Catalogue.Model model : store.catalogue().models()) {
        common.print(
            "%-15s %-11s %3d MB  %-12s  %s%n%15s %s",
            model.name(),
            Files.exists(store.path(model)) ? "here" : "not fetched",
            Math.round(model.bytes() / 1e6),
            model.licence(),
            model.about(),
            "",
            model.url());
      }
      common.print(
          "%-15s %-11s seeded random weights, as a control%nFolder: %s",
          Weights.UNTRAINED, "built in", store.folder());
    }
  }

  @Command(
      name = "fetch",
      description = "Download weights and check their SHA-256.",
      footer = {"%nExample:", "  topofm models fetch resnet18"})
  static final class Fetch implements Runnable {
    @Parameters(
        paramLabel = "NAME",
        arity = "0..1",
        description = "A catalogue name (default: resnet18).")
    private @Nullable String name;

    @Option(names = "--url", paramLabel = "URL", description = "A mirror of the same file.")
    private @Nullable String url;

    @Mixin private final CommonFlags common = new CommonFlags();

    @Override
    public void run() {
      WeightStore store = WeightStore.standard(common.listener());
      Catalogue.Model model =
          name == null ? store.catalogue().standard() : store.catalogue().named(name);
      common.out().println(store.fetch(model, url != null ? url : model.url()));
    }
  }

  @Command(
      name = "import",
      description = "Keep a catalogue file that was downloaded elsewhere.",
      footer = {"%nExample:", "  topofm models import model.safetensors"})
  static final class Import implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The downloaded file.")
    private Path file;

    @Mixin private final CommonFlags common = new CommonFlags();

    @Override
    public void run() {
      common
          .out()
          .println(
              "Imported; use it with --weights "
                  + WeightStore.standard(common.listener()).importFile(file).name());
    }
  }

  @Command(
      name = "export",
      description = "Write weights as ONNX or safetensors.",
      footer = {
        "%nExample:",
        "  topofm models export --weights tuned/weights.safetensors --out tuned.onnx"
      })
  static final class Export implements Runnable {
    @Option(
        names = "--out",
        required = true,
        paramLabel = "FILE",
        description = "A .onnx or .safetensors file.")
    private Path out;

    @Parameters(paramLabel = "W", arity = "0..1", description = "The same as --weights.")
    private @Nullable String named;

    @Mixin private final NetworkFlags network = new NetworkFlags();
    @Mixin private final CommonFlags common = new CommonFlags();

    @Override
    public void run() {
      boolean onnx =
          Names.require(out, "extension", Text.extension(out), List.of("onnx", "safetensors"))
              .equals("onnx");
      if (network.asked().bfloat16()) {
        throw new BadInputException(
            out,
            "weights are not written in bfloat16",
            "export them in float32; --precision bfloat16 rounds them as they load");
      }
      boolean int8 = network.asked().int8();
      if (int8 && !onnx) {
        throw new BadInputException(
            out, "safetensors are written in float32 only", "write a .onnx file for int8");
      }
      Weights weights =
          (named != null
                  ? network.load(named, common.listener())
                  : network.weights(common.listener()))
              .resNet("an export");
      if (onnx) {
        OnnxEngine.writeModel(
            Origin.of(weights.name(), weights.tuned())
                .map(origin -> asTuned(weights, origin))
                .orElse(weights),
            int8,
            out);
      } else {
        WeightFiles.writeSafetensors(weights, out);
      }
      common.out().println("Wrote " + weights.name() + " to " + out);
    }

    /**
     * The network at its tuned size and stage. The graph pools in parts itself, so its recipe no
     * longer asks for that.
     */
    private static Weights asTuned(Weights weights, Origin origin) {
      Recipe recipe = origin.recipe();
      Network network = recipe.network();
      Tuned tuned = weights.tuned();
      return weights
          .upTo(network.stage(), recipe.maps().style().size())
          .pooled(network.pooling())
          .with(
              new Tuned(
                  tuned.seen(),
                  tuned.outputs(),
                  Json.mapper()
                      .valueToTree(origin.with(recipe.with(network.at(network.stage(), 1))))));
    }
  }
}
