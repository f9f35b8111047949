package dealsmith.bench;

import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** DuckDB as a peer, in a process of its own: {@code aag|study LOG RESULT [RATE]}. */
final class DuckPeer implements SqlMechanisms.Engine {
  private static final int AD_UNITS = 4;
  private static final int ADVERTISERS = 10;

  /** The scan keeps about so many rows: enough for the floor in the benchmark's logs. */
  private static final double KEPT_ROWS = 5_000_000;

  private final Connection connection;

  DuckPeer(Connection connection) {
    this.connection = connection;
  }

  public static void main(String[] args) throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:")) {
      DuckPeer duck = new DuckPeer(connection);
      String log = "read_parquet('" + args[1] + "/*/*.parquet')";
      Answer answer =
          args[0].equals("aag")
              ? Answer.ofAag(
                  duck, log, duck.texts("SELECT DISTINCT advertiser FROM " + log + " ORDER BY 1"))
              : duck.study(log, Double.parseDouble(args[3]));
      answer.write(Path.of(args[2]));
    }
  }

  /** The whole study. DuckDB has another hash, so its sample is not ours unless it is the log. */
  private Answer study(String log, double rate) {
    double share =
        Math.min(1, Math.max(rate, KEPT_ROWS / numbers("SELECT count(*) FROM " + log).get(0)[0]));
    keep("totals", "SELECT ad_unit, advertiser, sum(bid) AS total FROM " + log + " GROUP BY ALL");
    keep(
        "kept",
        "SELECT auction_id, ad_unit, advertiser, bid, hash(auction_id) / 2 ** 64 AS place FROM "
            + log
            + " WHERE place <= "
            + share);
    keep(
        "units",
        "SELECT ad_unit, sum(coalesce(two[2], 0)) AS revenue, count(*) / "
            + share
            + " AS auctions FROM (SELECT ad_unit, max(bid, 2) AS two FROM kept GROUP BY ad_unit,"
            + " auction_id) GROUP BY ALL");
    Map<String, Double> shares = new TreeMap<>();
    for (String unit : texts("SELECT ad_unit FROM units ORDER BY revenue DESC LIMIT " + AD_UNITS)) {
      String own = " WHERE ad_unit = '" + unit + "'";
      List<String> top =
          texts("SELECT advertiser FROM totals" + own + " ORDER BY total DESC LIMIT " + ADVERTISERS)
              .stream()
              .sorted()
              .toList();
      keep(
          "wide",
          SqlMechanisms.wide(
              "kept"
                  + own
                  + " AND place <= (SELECT greatest("
                  + rate
                  + ", 50000 / auctions) FROM units"
                  + own
                  + ")",
              top));
      SqlMechanisms sql = new SqlMechanisms(this, "wide", top.size());
      shares.put(unit + " aag", sql.auctionAdjusted());
      shares.put(unit + " max-margin", sql.maxMargin());
      shares.put(unit + " no-reserve", sql.noReserve());
      shares.put(unit + " optimal-reserve", sql.optimalReserve());
      shares.put(unit + " personal-reserve", sql.personalReserve());
      drop("wide");
    }
    return new Answer(Measured.NOTHING, 0, shares);
  }

  @Override
  public void keep(String name, String query) {
    rows("CREATE TABLE " + name + " AS " + query);
  }

  @Override
  public void drop(String name) {
    rows("DROP TABLE " + name);
  }

  @Override
  public List<double[]> numbers(String query) {
    return rows(query).stream()
        .map(row -> row.stream().mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  private List<String> texts(String query) {
    return rows(query).stream().map(row -> row.get(0)).toList();
  }

  private List<List<String>> rows(String sql) {
    return Duck.rows(connection, sql);
  }
}
