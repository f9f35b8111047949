package dealsmith.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/** An S3Proxy process on loopback, and a plain client for it that shares no code with Hadoop's. */
final class S3Server implements AutoCloseable {
  static final String ACCESS_KEY = "test-access";
  static final String SECRET_KEY = "test-secret";

  private static final Pattern LISTED =
      Pattern.compile("<Key>(.*?)</Key><LastModified>(.*?)</LastModified>");

  private static final String LOGGING =
      """
      <configuration>
        <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
          <encoder><pattern>%msg%n</pattern></encoder>
        </appender>
        <root level="info"><appender-ref ref="out"/></root>
      </configuration>
      """;

  final int port;
  private final Child process;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  S3Server() throws IOException, InterruptedException {
    Path settings =
        Cli.write(
            Cli.scratch().resolve("s3proxy.properties"),
            String.join(
                "\n",
                "s3proxy.endpoint=http://127.0.0.1:0",
                "s3proxy.authorization=aws-v2-or-v4",
                "s3proxy.identity=" + ACCESS_KEY,
                "s3proxy.credential=" + SECRET_KEY,
                "s3proxy.ignore-unknown-headers=true",
                "jclouds.identity=unused",
                "jclouds.credential=unused",
                "jclouds.provider=transient"));
    Path logging = Cli.write(Cli.scratch().resolve("logback.xml"), LOGGING);
    process =
        new Child(
            Map.of(),
            Child.javaCommand(),
            "-Dlogback.configurationFile=" + logging,
            "-cp",
            Child.fetched("s3-server") + "/*",
            "org.gaul.s3proxy.Main",
            "--properties",
            settings);
    port = Integer.parseInt(process.await("Started .*\\{127.0.0.1:(\\d+)}"));
  }

  void createBuckets(String... names) {
    List.of(names).forEach(name -> put(name, new byte[0]));
  }

  /** Writes an object, named as {@code bucket/key}. */
  void put(String name, byte[] bytes) {
    assertThat(send("PUT", name, "", bytes).statusCode()).as(name).isEqualTo(200);
  }

  Optional<byte[]> get(String name) {
    HttpResponse<byte[]> answer = send("GET", name, "", new byte[0]);
    assertThat(answer.statusCode()).as(name).isIn(200, 404);
    return answer.statusCode() == 200 ? Optional.of(answer.body()) : Optional.empty();
  }

  /** The objects under {@code bucket/folder}, up to a thousand, and when each was written. */
  Map<String, Instant> list(String folder) {
    String[] parts = (folder + "/").split("/", 2);
    String page =
        new String(
            send("GET", parts[0], "?prefix=" + URLEncoder.encode(parts[1], UTF_8), new byte[0])
                .body(),
            UTF_8);
    assertThat(page).contains("<IsTruncated>false");
    Map<String, Instant> found = new TreeMap<>();
    LISTED
        .matcher(page)
        .results()
        .filter(entry -> !entry.group(1).endsWith("/"))
        .forEach(
            entry ->
                found.put(
                    entry.group(1).substring(parts[1].length()), Instant.parse(entry.group(2))));
    return found;
  }

  private HttpResponse<byte[]> send(String method, String name, String query, byte[] body) {
    String path =
        "/"
            + Stream.of(name.split("/", -1))
                .map(part -> URLEncoder.encode(part, UTF_8))
                .collect(Collectors.joining("/"));
    String date =
        DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.ENGLISH)
            .format(ZonedDateTime.now(ZoneOffset.UTC));
    byte[] signature =
        new HmacUtils(HmacAlgorithms.HMAC_SHA_1, SECRET_KEY)
            .hmac(method + "\n\n\n" + date + "\n" + path);
    try {
      return http.send(
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path + query))
              .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
              .header("Date", date)
              .header(
                  "Authorization",
                  "AWS " + ACCESS_KEY + ":" + Base64.getEncoder().encodeToString(signature))
              .build(),
          HttpResponse.BodyHandlers.ofByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    process.close();
  }
}
