package org.topofm.network.weights;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.io.Digest;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

class WeightStoreTest {
  private static final byte[] CONTENT = "weights".repeat(1000).getBytes(UTF_8);

  @TempDir Path folder;
  private HttpServer server;
  private String base;
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private Catalogue.Model model;
  private WeightStore store;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    base = "http://127.0.0.1:" + server.getAddress().getPort();
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          requests.add(exchange.getRequestURI().toString());
          if (path.startsWith("/to")) {
            String query = exchange.getRequestURI().getQuery();
            exchange.getResponseHeaders().add("Location", query == null ? "/to" : query);
            exchange.sendResponseHeaders(308, -1);
            exchange.close();
            return;
          }
          exchange.getResponseHeaders().add("Location", base + "/good");
          exchange.sendResponseHeaders(
              path.equals("/moved") ? 302 : path.equals("/absent") ? 404 : 200, CONTENT.length);
          exchange
              .getResponseBody()
              .write(
                  path.equals("/other") ? new byte[CONTENT.length] : CONTENT,
                  0,
                  path.equals("/cut") ? 100 : CONTENT.length);
          exchange.getResponseBody().flush();
          exchange.close();
        });
    server.start();
    model =
        new Catalogue.Model(
            "m",
            "",
            "m.bin",
            base + "/moved",
            CONTENT.length,
            Digest.of(Writers.bytes(folder.resolve("original"), CONTENT)),
            "",
            null);
    store = new WeightStore(new Catalogue(List.of(model)), folder.resolve("models"), Listener.LOG);
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void fetchFollowsRedirectsAndHappensOnce() {
    assertThat(store.fetch(model, model.url())).hasBinaryContent(CONTENT);
    store.fetch(model, model.url());
    assertThat(requests).containsExactly("/moved", "/good");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/absent", "/other", "/cut", "/to", "/to?file:/"})
  void failedFetchesLeaveNothingAndSayWhatToDo(String path) {
    assertThatThrownBy(() -> store.fetch(model, base + path))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("models import");
    assertThat(folder.resolve("models")).isEmptyDirectory();
  }

  @Test
  void permanentRedirectLeadsFromHttpToHttps() throws Exception {
    Path keys = folder.resolve("keys.p12");
    Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
    new ProcessBuilder(
            Cli.arguments(
                keytool,
                "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass secret"
                    + " -keystore",
                keys))
        .start()
        .waitFor();
    KeyStore own = KeyStore.getInstance(keys.toFile(), "secret".toCharArray());
    KeyManagerFactory identity = KeyManagerFactory.getInstance("PKIX");
    identity.init(own, "secret".toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(own);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
    HttpsServer secure = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    secure.setHttpsConfigurator(new HttpsConfigurator(tls));
    secure.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, CONTENT.length);
          exchange.getResponseBody().write(CONTENT);
          exchange.close();
        });
    secure.start();
    SSLSocketFactory usual = HttpsURLConnection.getDefaultSSLSocketFactory();
    HttpsURLConnection.setDefaultSSLSocketFactory(tls.getSocketFactory());
    try {
      assertThat(
              store.fetch(
                  model, base + "/to?https://127.0.0.1:" + secure.getAddress().getPort() + "/m"))
          .hasBinaryContent(CONTENT);
    } finally {
      HttpsURLConnection.setDefaultSSLSocketFactory(usual);
      secure.stop(0);
    }
  }

  @Test
  void proxyVariablesAreHonoured() throws IOException {
    AtomicLong counted = new AtomicLong();
    for (String exceptions : List.of("example.org", "127.0.0.1")) {
      Download.copy(
          base + "/good",
          OutputStream.nullOutputStream(),
          CONTENT.length,
          counted::addAndGet,
          name ->
              Optional.ofNullable(Map.of("http_proxy", base, "NO_PROXY", exceptions).get(name)));
    }
    // A proxy is asked for the whole address, and the server itself for the path.
    assertThat(requests).containsExactly(base + "/good", "/good");
    assertThat(counted).hasValue(2L * CONTENT.length);
  }

  @Test
  void importChecksTheHash() {
    assertThat(store.path(store.importFile(folder.resolve("original")))).hasBinaryContent(CONTENT);
    assertThatThrownBy(() -> store.importFile(Writers.text(folder.resolve("x"), "other")))
        .hasMessageContaining("SHA-256");
  }
}
