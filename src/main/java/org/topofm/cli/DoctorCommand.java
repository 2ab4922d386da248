package org.topofm.cli;

import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.network.engine.Machine;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.WeightStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "doctor",
    description =
        "Print the backend, GPUs, threads, memory and weights, and the fastest setting here.",
    footer = {"%nExample:", "  topofm doctor"})
final class DoctorCommand implements Runnable {
  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    network.engine(common.listener());
    WeightStore store = WeightStore.standard(common.listener());
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("topofm", Installation.version());
    facts.put(
        "java",
        System.getProperty("java.version")
            + " on "
            + System.getProperty("os.name")
            + " "
            + System.getProperty("os.arch"));
    facts.putAll(Machine.describe());
    facts.put(
        "threads",
        common.workers().threads()
            + " of "
            + Runtime.getRuntime().availableProcessors()
            + " available");
    facts.put(
        "memory", Text.format("%.1f GB of heap at most", Runtime.getRuntime().maxMemory() / 1e9));
    facts.put("home", Installation.home().toString());
    String here =
        store.catalogue().models().stream()
            .filter(model -> Files.exists(store.path(model)))
            .map(Catalogue.Model::name)
            .collect(Collectors.joining(", "));
    facts.put(
        "weights",
        network.named()
            ? network.weights(common.listener()).name() + " (loads)"
            : here.isEmpty() ? "none yet; 'topofm models fetch' gets the default" : here);
    facts.forEach((name, value) -> common.print("%-13s %s", name, value));
  }
}
