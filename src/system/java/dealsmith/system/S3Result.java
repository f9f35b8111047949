package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.StrictJson;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;

/** A folder of results on S3, as a reader finds it. Files are given as digests, by name. */
record S3Result(S3Server server, String folder) {
  String address() {
    return "s3a://" + folder;
  }

  JsonNode json(String name) {
    return StrictJson.read(server.get(folder + "/" + name).orElseThrow());
  }

  /** The files at the top. */
  Map<String, String> top() {
    Map<String, String> files = new TreeMap<>();
    server.list(folder).keySet().stream()
        .filter(name -> !name.startsWith(".dealsmith/"))
        .forEach(name -> files.put(name, digest(name)));
    return files;
  }

  /** The files that the pointer names. */
  Map<String, String> pointedAt() {
    Map<String, String> files = new TreeMap<>();
    JsonNode copies = json(".dealsmith/latest").path("files");
    copies
        .fieldNames()
        .forEachRemaining(name -> files.put(name, digest(copies.get(name).asText())));
    return files;
  }

  private String digest(String name) {
    return server.get(folder + "/" + name).map(DigestUtils::sha256Hex).orElse("missing");
  }

  /** Checks that both ways show one whole run, of which no glob finds a second copy. */
  JsonNode wholeSummary() {
    assertThat(top()).containsKey("summary.json").isEqualTo(pointedAt());
    assertThat(server.list(folder + "/.dealsmith").keySet()).noneMatch(name -> name.contains("."));
    return json("summary.json");
  }
}
