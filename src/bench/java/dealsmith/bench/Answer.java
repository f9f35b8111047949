package dealsmith.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What a run found, and the seconds that it took.
 *
 * @param design from the cached sample to the results
 * @param shares revenue shares, by ad unit and mechanism
 */
record Answer(Measured process, double design, Map<String, Double> shares) {
  /** The one ad unit of the logs that {@link #ofAag} is run on. */
  static final String ONLY_UNIT = "home/top";

  /** Caches a log of one ad unit, then times the paper's greedy on it. */
  static Answer ofAag(SqlMechanisms.Engine engine, String log, List<String> advertisers) {
    engine.keep("wide", SqlMechanisms.wide(log, advertisers));
    long start = System.nanoTime();
    double share = new SqlMechanisms(engine, "wide", advertisers.size()).auctionAdjusted();
    return new Answer(Measured.NOTHING, secondsSince(start), Map.of(ONLY_UNIT + " aag", share));
  }

  double seconds() {
    return process.seconds();
  }

  static double secondsSince(long start) {
    return (double) (System.nanoTime() - start) / 1e9;
  }

  /** Reads a peer's answer, or one of our summaries. */
  static Answer read(Path file, Measured process) throws IOException {
    JsonNode json = new ObjectMapper().readTree(file.toFile());
    Map<String, Double> shares = new TreeMap<>();
    json.path("shares")
        .fieldNames()
        .forEachRemaining(name -> shares.put(name, json.path("shares").get(name).asDouble()));
    for (JsonNode unit : json.path("ad_units")) {
      unit.path("mechanisms")
          .fieldNames()
          .forEachRemaining(
              id ->
                  shares.put(
                      unit.path("ad_unit").asText() + " " + id,
                      unit.at("/mechanisms/" + id + "/revenue_share").asDouble()));
    }
    return new Answer(process, json.findPath("design").asDouble(), shares);
  }

  /** Writes it by hand, so that a peer's time includes no start-up of a JSON library. */
  void write(Path file) throws IOException {
    Files.writeString(
        file,
        shares.entrySet().stream()
            .map(share -> "\"" + share.getKey() + "\": " + share.getValue())
            .collect(Collectors.joining(", ", "{\"design\": " + design + ", \"shares\": {", "}}")));
  }

  /** Fails unless the other has all of these shares, and returns the largest difference. */
  double checkAgainst(Answer other, double tolerance) {
    double largest =
        shares.entrySet().stream()
            .mapToDouble(
                share ->
                    Math.abs(
                        share.getValue() - other.shares.getOrDefault(share.getKey(), Double.NaN)))
            .max()
            .orElse(Double.NaN);
    if (!(largest <= tolerance)) {
      throw new IllegalStateException("The answers differ: " + this + " against " + other);
    }
    return largest;
  }
}
