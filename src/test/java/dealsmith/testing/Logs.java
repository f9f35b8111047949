package dealsmith.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tables of bids as logs, and deals as {@link NaiveSale} takes them. Buyers are A, B, C and so on.
 */
public final class Logs {
  private final StringBuilder csv = new StringBuilder("auction_id,ad_unit,advertiser,bid\n");

  /** Adds an ad unit, whose auctions have their row numbers as ids. */
  public Logs unit(String name, double[][] bids) {
    return unit(name, "", bids);
  }

  /** The same with a prefix to the ids. */
  public Logs unit(String name, String prefix, double[][] bids) {
    for (int auction = 0; auction < bids.length; auction++) {
      for (int buyer = 0; buyer < bids[auction].length; buyer++) {
        if (buyer == 0 || bids[auction][buyer] > 0) {
          csv.append(
              prefix
                  + auction
                  + ","
                  + name
                  + ","
                  + (char) ('A' + buyer)
                  + ","
                  + bids[auction][buyer]
                  + "\n");
        }
      }
    }
    return this;
  }

  public Path write() {
    return write(Cli.scratch().resolve("log.csv"));
  }

  public Path write(Path file) {
    return Cli.write(file, csv.toString());
  }

  /** The column of the buyer that a deal or an offer names. */
  public static int buyer(JsonNode deal) {
    return deal.path("advertiser").asText().charAt(0) - 'A';
  }

  /** The deals of a summary. */
  public static List<NaiveSale.Line> lines(JsonNode deals) {
    List<NaiveSale.Line> lines = new ArrayList<>();
    deals.forEach(
        deal ->
            lines.add(
                new NaiveSale.Line(
                    buyer(deal),
                    deal.path("price").asDouble(),
                    deal.path("min_share").asDouble())));
    return lines;
  }

  /**
   * Which of the first ids a sample at this rate draws, as a log with an ad unit for each shows.
   */
  public static Set<Integer> drawn(int ids, double rate) {
    Logs probe = new Logs();
    for (int id = 0; id < ids; id++) {
      probe.csv.append(id + "," + id + ",A,1\n");
    }
    Set<Integer> drawn = new HashSet<>();
    Cli.evaluate(
            probe.write(),
            Cli.PAPER,
            "mechanisms=no-reserve",
            "ad-units.top=0",
            "sample.min-auctions=0",
            "sample.rate=" + rate)
        .path("ad_units")
        .forEach(unit -> drawn.add(unit.path("ad_unit").asInt()));
    return drawn;
  }
}
