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

  /** The same as a plan over three days: three floors on home, then Birch's offer, then Acme's. */
  public HandSummary plan() {
    return named("/run/command", "plan")
        .named("/settings/terms/signing", "in-turn")
        .with("/input/period", "{'from': '2026-01-05', 'to': '2026-01-07', 'days': 3}")
        .named("/offers/1/status", "offered")
        .with("/offers/1/held_out", "null")
        .with("/ad_units/1/proposal/floors/gain", "0")
        .with(
            "/steps",
            "[{'gain': 150}, {'advertiser': 'Birch', 'gain': 193}, {'advertiser': 'Acme', 'gain':"
                + " 460}]");
  }

  /**
   * The same from a log whose payments agree, in which Acme has a deal on home and the publisher
   * runs its own campaigns.
   */
  public HandSummary withPayments() {
    return with(
            "/ad_units/0/observed",
            """
            {'revenue': 1000, 'check': {'today': 1000, 'logged': 1000},
             'by_advertiser': {'Acme': {'revenue': 600, 'impressions': 400000, 'cpm': 1.5},
                               'Birch': {'revenue': 400, 'impressions': 500000, 'cpm': 0.8}},
             'deals': [{'advertiser': 'Acme', 'id': 'd-1', 'committed': true, 'price': 3.5,
                        'impressions': 20000, 'revenue': 70},
                       {'advertiser': 'House', 'committed': true, 'own': true, 'impressions': 900}]}
            """)
        .with(
            "/ad_units/1/observed",
            """
            {'revenue': 500, 'check': {'today': 500, 'logged': 500}, 'deals': [],
             'by_advertiser': {'Acme': {'revenue': 300, 'impressions': 100000, 'cpm': 3},
                               'Cedar': {'revenue': 200, 'impressions': 160000, 'cpm': 1.25}}}
            """);
  }

  /** A first-price plan that has designed nothing, and asks for an experiment of nine days. */
  public HandSummary unmeasured() {
    return plan()
        .named("/input/auction", "first-price")
        .with("/steps", "[{'gain': 0}]")
        .with("/offers", "[]")
        .with("/held_out", "null")
        .with(
            "/ad_units/0/proposal",
            "{'today': 1000, 'revenue': 1000, 'deals': [], 'advertisers': []}")
        .with(
            "/ad_units/1/proposal",
            "{'today': 500, 'revenue': 500, 'deals': [], 'advertisers': []}")
        .with(
            "/experiment",
            """
            {'control_share': 0.85, 'auctions': 4500000, 'logs': 3,
             'next': {'cost': 0.02, 'likely_cost': 0.008, 'days': 9,
                      'arms': [{'name': 'control', 'share': 0.85, 'floors': []},
                               {'name': 'probe', 'share': 0.15, 'floors': []}]}}
            """);
  }

  /** A first-price plan designed on measured shadings, from a log in which an earlier plan ran. */
  public HandSummary measured() {
    return plan()
        .named("/input/auction", "first-price")
        .with(
            "/input/measured_shading",
            """
            [{'advertiser': 'Acme', 'shading': 0.31, 'interval': [0.28, 0.34], 'answer': 'answers', 'revenue_share': 0.6},
             {'advertiser': 'Birch', 'shading': 0, 'interval': [0, 0.02], 'answer': 'ignores', 'revenue_share': 0.27},
             {'advertiser': 'Cedar', 'shading': 0, 'interval': [0, 0.9], 'answer': 'too-rare', 'revenue_share': 0.13}]
            """)
        .with(
            "/experiment",
            """
            {'control_share': 0.1, 'auctions': 2000000, 'logs': 1.3, 'faults': [],
             'arms': [{'name': 'control', 'share': 0.1, 'auctions': 150000, 'lift': 0, 'interval': [0, 0]},
                      {'name': 'plan', 'share': 0.85, 'auctions': 1270000, 'lift': 0.021, 'interval': [0.012, 0.03]},
                      {'name': 'probe', 'share': 0.05, 'auctions': 61000, 'lift': -0.08, 'interval': [-0.1, -0.06]}],
             'measured': {'lift': 0.021, 'interval': [0.012, 0.03], 'gain': 31.5,
                          'nightly_interval': [0.005, 0.037], 'promised': 0.025},
             'next': {'cost': 0.006, 'likely_cost': 0.002, 'days': 4, 'promised': 0.1,
                      'arms': [{'name': 'control', 'share': 0.1, 'floors': []},
                               {'name': 'plan', 'share': 0.85, 'floors': []},
                               {'name': 'probe', 'share': 0.05, 'floors': []}]}}
            """);
  }

  /** The same on a night that replayed these offers, when Birch did better by declining. */
  public HandSummary night() {
    return with(
            "/night",
            "{'date': '2026-01-06', 'designed_on': ['2026-01-06'], 'replayed': 'pinned',"
                + " 'deliveries': [{'ad_unit': 'home', 'lost_money': [], 'vanished': [],"
                + " 'price_moves': []}]}")
        .set("/night/deliveries/0/delivered", tree.at("/ad_units/0/proposal").deepCopy())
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
