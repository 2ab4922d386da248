package org.topofm.network.weights;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URL;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Progress;
import org.topofm.core.Text;

/** One HTTP download that honours the usual proxy variables, and Java's own proxy properties. */
final class Download {
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int MOST_REDIRECTS = 10;

  private Download() {}

  /** Copies at most {@code limit} bytes. {@code environment} looks up variables. */
  static void copy(
      String url,
      OutputStream out,
      long limit,
      Progress progress,
      Function<String, Optional<String>> environment)
      throws IOException {
    HttpURLConnection connection = follow(new URL(url), environment);
    try {
      if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw new IOException("HTTP status " + connection.getResponseCode());
      }
      try (InputStream in = connection.getInputStream()) {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
          total += count;
          if (total > limit) {
            throw new IOException("the file is larger than the catalogue says");
          }
          out.write(buffer, 0, count);
          progress.advance(count);
        }
      }
    } finally {
      connection.disconnect();
    }
  }

  /**
   * Java itself follows no 308, and no redirect to another protocol. Each address gets its own
   * proxy.
   */
  private static HttpURLConnection follow(URL first, Function<String, Optional<String>> environment)
      throws IOException {
    URL address = first;
    for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
      if (!address.getProtocol().matches("https?")) {
        throw new IOException("not an http or https address");
      }
      if (environment.apply("TOPOFM_OFFLINE").isPresent()
          && !address.getHost().matches("localhost|127\\.0\\.0\\.1")) {
        throw new IOException("TOPOFM_OFFLINE is set");
      }
      HttpURLConnection connection =
          connect(
              address,
              name -> environment.apply(Text.lower(name)).or(() -> environment.apply(name)));
      connection.setConnectTimeout(10_000);
      connection.setReadTimeout(30_000);
      connection.setInstanceFollowRedirects(false);
      String next =
          REDIRECTS.contains(connection.getResponseCode())
              ? connection.getHeaderField("Location")
              : null;
      if (next == null) {
        return connection;
      }
      connection.disconnect();
      address = new URL(address, next);
    }
    throw new IOException("more than " + MOST_REDIRECTS + " redirects");
  }

  private static HttpURLConnection connect(URL address, Function<String, Optional<String>> variable)
      throws IOException {
    boolean direct =
        Text.split(variable.apply("NO_PROXY").orElse(""), ",").stream()
            .anyMatch(
                host ->
                    host.equals("*")
                        || ("." + address.getHost())
                            .endsWith("." + host.replaceFirst("^\\*?\\.", "")));
    Optional<String> setting =
        variable
            .apply(address.getProtocol().toUpperCase(Locale.ROOT) + "_PROXY")
            .or(() -> variable.apply("ALL_PROXY"));
    if (direct || setting.isEmpty()) {
      return (HttpURLConnection) address.openConnection();
    }
    URL proxy = new URL("http://" + setting.get().replaceFirst("^\\w+://", ""));
    Proxy.Type type = setting.get().startsWith("socks") ? Proxy.Type.SOCKS : Proxy.Type.HTTP;
    HttpURLConnection connection =
        (HttpURLConnection)
            address.openConnection(
                new Proxy(
                    type,
                    new InetSocketAddress(
                        proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort())));
    if (proxy.getUserInfo() != null) {
      String[] login =
          URLDecoder.decode(proxy.getUserInfo().replace("+", "%2B"), UTF_8).split(":", 2);
      connection.setAuthenticator(
          new Authenticator() {
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
              return getRequestorType() == RequestorType.PROXY
                  ? new PasswordAuthentication(login[0], login[login.length - 1].toCharArray())
                  : null;
            }
          });
    }
    return connection;
  }
}
