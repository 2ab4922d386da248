package org.topofm.support;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.io.Json;

/** Headless Chromium, driven over its DevTools socket on loopback. */
public final class Browser implements AutoCloseable, WebSocket.Listener {
  private final Process process;
  private final WebSocket socket;
  private final BlockingQueue<JsonNode> inbox = new LinkedBlockingQueue<>();
  private final List<JsonNode> events = new ArrayList<>();
  private final StringBuilder partial = new StringBuilder();
  private int calls;

  /** Starts the browser, or skips the test if there is none. */
  public Browser(Path profile) throws Exception {
    // Chrome comes first, as Chromium has no usable sandbox on GitHub's Ubuntu.
    Optional<Path> program =
        Stream.of("google-chrome", "chromium", "chromium-browser")
            .flatMap(
                name ->
                    Text.split(System.getenv("PATH"), File.pathSeparator).stream()
                        .map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(program.isPresent(), "needs google-chrome or chromium on the PATH");
    List<String> command =
        new ArrayList<>(
            List.of(
                program.get().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile,
                "about:blank"));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    socket =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .buildAsync(page(profile.resolve("DevToolsActivePort")), this)
            .get();
    for (String domain : List.of("Page", "Network", "Log", "Runtime")) {
      call(domain + ".enable", Map.of());
    }
  }

  public void open(Path file, int width) throws Exception {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    int loads = events("Page.loadEventFired").size();
    call("Page.navigate", Map.of("url", file.toUri().toString()));
    while (events("Page.loadEventFired").size() == loads) {
      events.add(next());
    }
  }

  public JsonNode evaluate(String expression) throws Exception {
    return call("Runtime.evaluate", Map.of("expression", expression, "returnByValue", true))
        .path("result")
        .path("value");
  }

  /** The parameters of each event of this name so far. */
  public List<JsonNode> events(String method) {
    return events.stream()
        .filter(event -> event.path("method").asText().equals(method))
        .map(event -> event.path("params"))
        .toList();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      inbox.add(Json.parse("DevTools", partial.toString(), JsonNode.class));
      partial.setLength(0);
    }
    from.request(1);
    return null;
  }

  @Override
  public void close() {
    List<ProcessHandle> all =
        Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
    all.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }

  private JsonNode call(String method, Map<String, ?> parameters) throws Exception {
    int id = ++calls;
    socket
        .sendText(Json.compact(Map.of("id", id, "method", method, "params", parameters)), true)
        .get();
    for (JsonNode message = next(); ; message = next()) {
      if (message.path("id").asInt() == id) {
        return message.path("result");
      }
      events.add(message);
    }
  }

  private JsonNode next() throws InterruptedException {
    return requireNonNull(inbox.poll(60, TimeUnit.SECONDS), "Chromium does not answer");
  }

  private static URI page(Path portFile) throws Exception {
    for (int attempt = 0; attempt < 600; attempt++, Thread.sleep(100)) {
      if (!Files.exists(portFile) || Files.readAllLines(portFile).size() < 2) {
        continue;
      }
      for (JsonNode target :
          Json.mapper()
              .readTree(
                  URI.create("http://127.0.0.1:" + Files.readAllLines(portFile).get(0) + "/json")
                      .toURL())) {
        if (target.path("type").asText().equals("page")) {
          return URI.create(target.path("webSocketDebuggerUrl").asText());
        }
      }
    }
    throw new TimeoutException("Chromium did not start");
  }
}
