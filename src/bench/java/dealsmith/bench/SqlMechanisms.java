package dealsmith.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The paper's five mechanisms in SQL that both DuckDB and Spark run. The sample is a wide table, a
 * row per auction and a column v0, v1, ... per advertiser, which is the fastest layout for either.
 * Each method returns revenue as a share of the benchmark.
 */
final class SqlMechanisms {
  /** A database. */
  interface Engine {
    /** Computes a query's rows and keeps them in memory under a name. */
    void keep(String name, String query);

    void drop(String name);

    List<double[]> numbers(String query);
  }

  /** An advertiser's threshold, the part taken of the bids at it, and the value taken in all. */
  private static final String AUCTION_ADJUSTED =
      """
      SELECT a, min(v), min_by(part, v), sum(part * w * v) AS taken
      FROM (SELECT *, least(1, (sum(wins) OVER (PARTITION BY a) - sum(w) OVER down + w) / w) AS part
            FROM levels WINDOW down AS (PARTITION BY a ORDER BY v DESC)) parts
      WHERE part > 1e-9 GROUP BY a
      ORDER BY sum(part * rival) / sum(part * w * v), taken DESC, a LIMIT 1\
      """;

  private static final String MAX_MARGIN =
      """
      SELECT a, v, 1, sum(w * v) OVER down FROM levels WINDOW down AS (PARTITION BY a ORDER BY v DESC)
      ORDER BY round(sum(w * v - rival) OVER down, 6) DESC, v DESC, a LIMIT 1\
      """;

  private final Engine engine;
  private final String table;
  private final List<Integer> everyone;
  private final double benchmark;

  SqlMechanisms(Engine engine, String table, int advertisers) {
    this.engine = engine;
    this.table = table;
    everyone = IntStream.range(0, advertisers).boxed().toList();
    benchmark = number("SELECT sum(greatest(" + each(everyone, "v#", ", ") + ")) FROM " + table);
  }

  /** The query for a wide table, from rows of auction_id, advertiser and bid. */
  static String wide(String bids, List<String> advertisers) {
    return IntStream.range(0, advertisers.size())
        .mapToObj(
            a ->
                "max(CASE WHEN advertiser = '%s' THEN bid ELSE 0 END) AS v%d"
                    .formatted(advertisers.get(a), a))
        .collect(Collectors.joining(", ", "SELECT ", " FROM " + bids + " GROUP BY auction_id"));
  }

  private static String each(List<Integer> advertisers, String pattern, String separator) {
    return advertisers.stream()
        .map(a -> pattern.replace("#", a.toString()))
        .collect(Collectors.joining(separator));
  }

  private double number(String query) {
    return engine.numbers(query).get(0)[0];
  }

  /** Adds each auction's highest bid, how many made it, and the second highest. */
  private static String ranked(String rows, List<Integer> open, String bid) {
    return "SELECT *, CASE WHEN ties > 1 THEN top ELSE greatest(0, %s) END AS runner_up FROM (SELECT *, %s AS ties FROM (SELECT *, greatest(0, %s) AS top FROM (%s) r) s WHERE top > 0) t"
        .formatted(
            each(open, "CASE WHEN " + bid + " < top THEN " + bid + " ELSE 0 END", ", "),
            each(open, "CAST(" + bid + " = top AS INT)", " + "),
            each(open, bid, ", "),
            rows);
  }

  double auctionAdjusted() {
    return greedy(AUCTION_ADJUSTED);
  }

  double maxMargin() {
    return greedy(MAX_MARGIN);
  }

  /** A round keeps the auctions that remain, sums them by advertiser and bid, and picks a deal. */
  private double greedy(String pick) {
    List<Integer> open = new ArrayList<>(everyone);
    String remaining = "SELECT *, CAST(1 AS DOUBLE) AS w FROM " + table;
    double revenue = 0;
    List<String> rounds = new ArrayList<>();
    while (open.size() > 1) {
      String round = "round" + rounds.size();
      engine.keep(round, ranked(remaining, open, "v#"));
      rounds.add(round);
      List<double[]> picked =
          engine.numbers(
              "WITH levels AS ("
                  + each(
                      open,
                      "SELECT # AS a, v# AS v, sum(w) AS w, sum(CASE WHEN v# = top THEN w / ties"
                          + " ELSE 0 END) AS wins, sum(w * CASE WHEN v# = top THEN runner_up ELSE"
                          + " top END) AS rival FROM "
                          + round
                          + " WHERE v# > 0 GROUP BY v#",
                      " UNION ALL ")
                  + ") "
                  + pick);
      if (picked.isEmpty()) {
        break;
      }
      double[] deal = picked.get(0);
      int buyer = (int) deal[0];
      open.remove(Integer.valueOf(buyer));
      revenue += deal[3];
      remaining =
          "SELECT %s, CASE WHEN v%d = %se0 THEN w * %s ELSE w END AS w FROM %s WHERE v%2$d %s %3$se0"
              .formatted(
                  each(open, "v#", ", "),
                  buyer,
                  deal[1],
                  "CAST(" + (1 - deal[2]) + " AS DOUBLE)",
                  round,
                  deal[2] < 1 - 1e-9 ? "<=" : "<");
    }
    revenue +=
        number("SELECT coalesce(sum(w * v" + open.get(0) + "), 0) FROM (" + remaining + ") rest");
    rounds.forEach(engine::drop);
    return revenue / benchmark;
  }

  double noReserve() {
    return number(
            "SELECT sum(runner_up) FROM ("
                + ranked("SELECT * FROM " + table, everyone, "v#")
                + ") u")
        / benchmark;
  }

  /** At a reserve, auctions with one bid at or above it pay that, and those with two the second. */
  double optimalReserve() {
    return number(
            "WITH auctions AS ("
                + ranked("SELECT * FROM " + table, everyone, "v#")
                + """
                ), steps AS (SELECT v, sum(n) AS n, sum(paid) AS paid FROM (
                  SELECT top AS v, 1 AS n, 0 AS paid FROM auctions
                  UNION ALL SELECT runner_up, -1, runner_up FROM auctions) u GROUP BY v)
                SELECT v * sum(n) OVER down + sum(paid) OVER down AS revenue FROM steps
                WINDOW down AS (ORDER BY v DESC) ORDER BY revenue DESC LIMIT 1\
                """)
        / benchmark;
  }

  double personalReserve() {
    String reserves =
        each(
            everyone,
            "(SELECT v# FROM "
                + table
                + " WHERE v# > 0 GROUP BY v# ORDER BY round(v# * sum(count(*)) OVER (ORDER BY v#"
                + " DESC), 6) DESC, v# LIMIT 1) AS r#",
            ", ");
    String cleared =
        "SELECT *, "
            + each(everyone, "CASE WHEN v# >= r# THEN v# ELSE 0 END AS c#", ", ")
            + " FROM "
            + table
            + ", (SELECT "
            + reserves
            + ") p";
    return number(
            "SELECT sum(("
                + each(
                    everyone, "CASE WHEN c# = top THEN greatest(r#, runner_up) ELSE 0 END", " + ")
                + ") / ties) FROM ("
                + ranked(cleared, everyone, "c#")
                + ") u")
        / benchmark;
  }
}
