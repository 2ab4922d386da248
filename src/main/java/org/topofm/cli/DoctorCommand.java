package org.topofm.cli;

import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.engine.Build;
import org.topofm.network.engine.Machine;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.WeightStore;
import org.topofm.study.doctor.SelfTest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "doctor",
    description =
        "Print the backend, GPUs, threads, memory and weights, and the fastest setting here.",
    footer = {"%nExample:", "  topofm doctor", "  topofm doctor --test"})
final class DoctorCommand implements Callable<Integer>, NetworkCommand {
  private static final String RULE = "-".repeat(72);

  @Option(
      names = "--test",
      description =
          "Also run a tiny study on each engine and device, and compare it with stored values.")
  private boolean test;

  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final CommonFlags common = new CommonFlags();

  /** Nothing is fetched for a look at the machine, unless a flag names a backend. */
  @Override
  public BackendRequest request() {
    boolean wanted = network.namesBackend() || Build.CUDA.present();
    return network.request(wanted ? BackendRequest.Work.TRAINS : BackendRequest.Work.NONE);
  }

  @Override
  public Integer call() {
    NetworkFlags.start(request(), common.listener());
    if (!test) {
      printFacts();
      Matrices.load();
      return 0;
    }
    common.print("%s", RULE);
    printFacts();
    boolean passed =
        SelfTest.run(
            common.workers(),
            each ->
                common.print(
                    "%s  %-34s %s", each.passed() ? "pass" : "FAIL", each.name(), each.detail()));
    common.print(
        "%s%n%s",
        RULE,
        passed
            ? "PASS: this machine gives the stored values. A bug report should hold the block"
                + " above."
            : "FAIL: apply the fix that a line names, or paste the block above into a bug report.");
    return passed ? 0 : 1;
  }

  private void printFacts() {
    WeightStore store = WeightStore.standard(common.listener());
    Map<String, String> facts = new LinkedHashMap<>();
    facts.putAll(Installation.release());
    facts.put(
        "java",
        Text.format(
            "%s (%s) on %s, version %s",
            System.getProperty("java.version"),
            System.getProperty("java.vendor"),
            Installation.system(),
            System.getProperty("os.version")));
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
