package dealsmith.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.files.Storage;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.publish.Publisher;
import dealsmith.io.text.Json;
import dealsmith.result.Summary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** A summary of three invented offers, written by hand, which a test changes as it needs. */
public final class HandSummary {
  private final JsonNode tree = Cli.json(Path.of("src/test/resources/outputs/offers.json"));

  /** Sets the field at a JSON pointer to some JSON, which may have single quotes. */
  public HandSummary with(String pointer, String json) {
    try {
      return set(pointer, Json.MAPPER.readTree(json.replace('\'', '"')));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sets the field at a JSON pointer to a text. */
  public HandSummary named(String pointer, String name) {
    return set(pointer, Json.MAPPER.getNodeFactory().textNode(name));
  }

  private HandSummary set(String pointer, JsonNode value) {
    int last = pointer.lastIndexOf('/');
    ((ObjectNode) tree.at(pointer.substring(0, last))).set(pointer.substring(last + 1), value);
    return this;
  }

  /** The same at first price, with a shading of 0.3 and an experiment. */
  public HandSummary firstPrice() {
    return named("/input/auction", "first-price")
        .with("/settings/input/bid-shading", "0.3")
        .with("/first_price", "{'shading': 0.3, 'low_case_gain': 210, 'loses_below_shading': 0.17}")
        .with(
            "/gain_by_shading",
            """
            [{'shading': 0, 'gain': -260, 'declines': ['Birch', 'Acme']},
             {'shading': 0.2, 'gain': 45, 'declines': ['Birch']},
             {'shading': 0.3, 'gain': 460, 'declines': []},
             {'shading': 0.45, 'gain': 520, 'declines': []}]
            """)
        .with(
            "/experiment", "{'control_share': 0.3, 'auctions': 600000, 'logs': 0.4, 'gain': 120}");
  }

  /** The same on a night that replayed these offers, when Birch did better by declining. */
  public HandSummary night() {
    return with(
            "/night",
            "{'date': '2026-01-06', 'designed_on': ['2026-01-06'], 'replayed': 'pinned',"
                + " 'deliveries': []}")
        .set("/night/offers", tree.get("offers").deepCopy())
        .with("/night/offers/1/surplus", "21");
  }

  public Summary summary() {
    return Json.MAPPER.convertValue(tree, Summary.class);
  }

  /** Publishes its files in a folder, and returns that. */
  public Path publish(Path folder) {
    Storage storage = new Storage(new org.apache.hadoop.conf.Configuration());
    new Publisher(storage, storage.resolve(folder.toString())).publish(ResultFiles.of(summary()));
    return folder;
  }
}
