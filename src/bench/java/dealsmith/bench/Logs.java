package dealsmith.bench;

import dealsmith.testing.Duck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;

/** The benchmark's synthetic logs. Each is made unless an earlier benchmark left it. */
final class Logs {
  private static final String TWENTY_UNITS = "generate.ad-units=20";
  private static final String[] WIDE = {"generate.ad-units=200", "generate.advertisers=60"};

  /** A gzip file is read by one task, so a text log comes in parts. */
  private static final int TEXT_PARTS = 8;

  private Logs() {}

  static Path small() throws IOException {
    return generated("small", 100_000);
  }

  /** About so many million bids, of 20 ad units and 40 advertisers. */
  static Path millions(int bids) throws IOException {
    return generated(bids + "m", bids * 250_000L, TWENTY_UNITS);
  }

  /** 10 million bids, of 200 ad units and 60 advertisers. */
  static Path wide() throws IOException {
    return generated("10m-wide", 2_250_000, WIDE);
  }

  /** A million auctions, in a market that differs from the usual in one setting. */
  static Path millionAuctions(String setting) throws IOException {
    return generated(setting.replace('=', '-'), 1_000_000, TWENTY_UNITS, setting);
  }

  /**
   * The log of 4 million bids with a column of 200 countries, of which the first are the largest.
   */
  static Path countries() throws IOException {
    Path source = millions(4);
    return kept(
        "countries",
        log ->
            Duck.copy(
                "SELECT *, 'c' || floor(201 ** (hash(auction_id) / 2 ** 64))::INT AS country FROM '"
                    + source
                    + "/*/*.parquet'",
                log.resolve("day/bids.parquet"),
                "FORMAT parquet"));
  }

  /** 100 ad units, of 15,000 auctions on average. */
  static Path hundredUnits() throws IOException {
    return generated("100-units", 1_500_000, "generate.ad-units=100");
  }

  /** 2 million auctions of one ad unit, in which few of the 10 advertisers bid. */
  static Path sparse() throws IOException {
    return generated("sparse", 2_000_000, "generate.ad-units=1", "generate.advertisers=10");
  }

  /** The same where all of them do. */
  static Path dense() throws IOException {
    return kept(
        "dense",
        log ->
            Duck.copy(
                "SELECT i AS auction_id, '"
                    + Answer.ONLY_UNIT
                    + "' AS ad_unit, 'buyer-' || a AS advertiser, round(0.3 * exp(2 * (hash(i)"
                    + " / 2 ** 64)) + (1 + a / 10) * (1 - hash(i::VARCHAR || '-' || a) / 2 **"
                    + " 64) ** -0.35, 2) AS bid FROM range(2000000) t(i), range(10) u(a) ORDER"
                    + " BY i",
                log.resolve("day/bids.parquet"),
                "FORMAT parquet"));
  }

  /** The log of 20 million bids as text, in files with the given extension. */
  static Path text(String extension) throws IOException {
    Path source = millions(20);
    return kept(
        "20m-" + extension.replace('.', '-'),
        log -> {
          for (int part = 0; part < TEXT_PARTS; part++) {
            Duck.copy(
                "SELECT auction_id, ad_unit, advertiser, bid, epoch_ms(timestamp) AS timestamp FROM"
                    + " '"
                    + source
                    + "/*/*.parquet' WHERE hash(auction_id) % "
                    + TEXT_PARTS
                    + " = "
                    + part,
                log.resolve("part-" + part + "." + extension),
                extension.startsWith("csv") ? "FORMAT csv, HEADER" : "FORMAT json");
          }
        });
  }

  /** Nine days of 10 million bids each. */
  static Path nineDays() throws IOException {
    return generated("9-days", 2_500_000, TWENTY_UNITS, "--days", "9");
  }

  /**
   * The log of 20 million bids as Ad Manager's Data Transfer files, in which the highest bid wins.
   */
  static Path adManager() throws IOException {
    Path source = millions(20);
    return kept(
        "ad-manager",
        log -> {
          for (int part = 0; part < TEXT_PARTS; part++) {
            Duck.copy(
                "SELECT auction_id AS KeyPart, epoch_us(timestamp) AS TimeUsec2, ad_unit AS"
                    + " AdUnitId, advertiser AS BidBuyer, bid AS BidPrice, CASE WHEN won THEN"
                    + " 'Winner' ELSE 'Outbid' END AS BidRejectionReason FROM "
                    + ranked(source, part)
                    + " ORDER BY TimeUsec2, KeyPart",
                log.resolve("NetworkBackfillBids_" + part + ".csv.gz"),
                "FORMAT csv, HEADER");
          }
        });
  }

  /** 4 million bids as Prebid Server's file log, with the ad server's keys on each winner. */
  static Path openRtb() throws IOException {
    Path source = millions(4);
    return kept(
        "openrtb",
        log -> {
          for (int part = 0; part < TEXT_PARTS; part++) {
            Duck.copy(
                "SELECT '/openrtb2/auction' AS Type, strftime(min(timestamp), '%Y-%m-%dT%H:%M:%SZ')"
                    + " AS StartTime, {id: auction_id, imp: [{id: '1', tagid: ad_unit}]} AS"
                    + " Request, {id: auction_id, cur: 'USD', seatbid: list({seat: advertiser, bid:"
                    + " [{impid: '1', price: bid, ext: {prebid: {targeting: CASE WHEN won THEN"
                    + " {hb_bidder: advertiser} END}}}]})} AS Response FROM "
                    + ranked(source, part)
                    + " GROUP BY auction_id, ad_unit",
                log.resolve("part-" + part + ".json"),
                "FORMAT json");
          }
        });
  }

  private static String ranked(Path source, int part) {
    return "(SELECT *, row_number() OVER (PARTITION BY auction_id ORDER BY bid DESC) = 1 AS won"
        + " FROM '"
        + source
        + "/*/*.parquet' WHERE hash(auction_id) % "
        + TEXT_PARTS
        + " = "
        + part
        + ")";
  }

  static void delete(Path log) throws IOException {
    FileUtils.deleteDirectory(log.toFile());
  }

  private static Path generated(String name, long auctions, String... settings) throws IOException {
    return kept(
        name,
        log ->
            Measured.run(
                Map.of(),
                "jobs/dealsmith",
                "generate",
                "--output",
                log,
                "--auctions",
                auctions,
                settings));
  }

  private static Path kept(String name, Consumer<Path> make) throws IOException {
    Path log = Files.createDirectories(Measured.WORK.resolve(name));
    if (!Files.exists(log.resolve("_SUCCESS"))) {
      System.err.println("Generating " + name);
      try {
        make.accept(log);
      } catch (RuntimeException e) {
        delete(log);
        throw e;
      }
      Files.createFile(log.resolve("_SUCCESS"));
    }
    return log;
  }
}
