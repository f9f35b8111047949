package dealsmith.job.sample;

import dealsmith.io.input.vendor.Marks;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the log says that each buyer bid for and bought on one ad unit, deal by deal. */
public final class Sales implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Past this many pairs of buyer and deal, the smallest are summed under {@link #OTHERS}. */
  private static final int MAX_LINES = 5000;

  private static final String OTHERS = "(others)";

  /** Counts from single rows are trusted if they are within this share of whole auctions'. */
  private static final double AGREEMENT = 0.001;

  /**
   * Sums over some rows. They are whole numbers unless they were scaled up from a sample.
   *
   * @param bids the bids above 0
   * @param spend the sum of the CPMs paid
   * @param lowestPrice the lowest CPM above 0 that a win paid; infinite if there is none
   */
  public record Sums(
      double bids, double wins, double spend, double lowestPrice, double highestPrice)
      implements Serializable {
    public static final Sums NONE = new Sums(0, 0, 0, Double.POSITIVE_INFINITY, 0);

    static Sums ofBids(double bids) {
      return new Sums(bids, 0, 0, NONE.lowestPrice, 0);
    }

    static Sums ofWin(double paid) {
      return paid > 0 ? new Sums(0, 1, paid, paid, paid) : new Sums(0, 1, 0, NONE.lowestPrice, 0);
    }

    public Sums plus(Sums other) {
      return new Sums(
          bids + other.bids,
          wins + other.wins,
          spend + other.spend,
          Math.min(lowestPrice, other.lowestPrice),
          Math.max(highestPrice, other.highestPrice));
    }

    /** Whether something was paid, and always the same, but for the rounding of a conversion. */
    public boolean onePrice() {
      return highestPrice > 0 && highestPrice - lowestPrice <= 1e-6 * highestPrice;
    }

    private Sums onlyWins(double scale) {
      return new Sums(0, wins * scale, spend * scale, lowestPrice, highestPrice);
    }
  }

  /**
   * One buyer's sums on one deal, or in the open auction.
   *
   * @param deal the deal's id, or null for the open auction
   * @param own whether the buyer is the publisher itself
   */
  public record Line(
      String buyer, @Nullable String deal, boolean committed, boolean own, Sums sums) {}

  private final Map<RowKind, Sums> byTerms = new HashMap<>();
  private boolean exactWins = true;

  void add(RowKind kind, Sums sums) {
    byTerms.merge(kind.terms(), sums, Sums::plus);
  }

  /** New sums of both. */
  Sales plus(Sales other) {
    Sales both = new Sales();
    byTerms.forEach(both::add);
    other.byTerms.forEach(both::add);
    return both;
  }

  /**
   * The whole log's sales, from the sums of single rows. A single row can mislead: a payment may
   * stand on every row of its auction, and a win or a bid may be logged twice. A sample of whole
   * auctions shows whether that is so, and then gives the answer instead.
   *
   * @param rows what the sampled rows sum to, each taken alone
   * @param auctions what the same rows sum to as whole auctions
   * @param rate the share of the log that was sampled
   * @param everyRow whether these sums are over every row of the log
   */
  Sales checkedBy(Sales rows, Sales auctions, double rate, boolean everyRow) {
    boolean wins = everyRow && rate < 1 && agree(rows.total().wins, auctions.total().wins);
    boolean bids = everyRow && rate < 1 && agree(rows.total().bids, auctions.total().bids);
    Sales checked = new Sales();
    (wins ? this : auctions)
        .byTerms.forEach((kind, sums) -> checked.add(kind, sums.onlyWins(wins ? 1 : 1 / rate)));
    (bids ? this : auctions)
        .byTerms.forEach(
            (kind, sums) -> checked.add(kind, Sums.ofBids(bids ? sums.bids : sums.bids / rate)));
    checked.exactWins = wins || rate >= 1;
    return checked;
  }

  Sales scaled(double by) {
    Sales scaled = new Sales();
    byTerms.forEach(
        (kind, sums) -> scaled.add(kind, sums.onlyWins(by).plus(Sums.ofBids(sums.bids * by))));
    scaled.exactWins = exactWins;
    return scaled;
  }

  private static boolean agree(double a, double b) {
    return Math.abs(a - b) <= AGREEMENT * Math.max(a, b);
  }

  /** The same sums in bounded room. Those on deals are the last to lose their names. */
  Sales bounded() {
    if (byTerms.size() <= MAX_LINES) {
      return this;
    }
    Sales fewer = new Sales();
    byTerms.entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<RowKind, Sums>, Boolean>comparing(
                    line -> line.getKey().deal() == null || line.getValue().wins == 0)
                .thenComparing(line -> -line.getValue().spend)
                .thenComparing(line -> -line.getValue().bids)
                .thenComparing(line -> line.getKey().toString()))
        .forEach(
            line ->
                fewer.add(
                    fewer.byTerms.size() < MAX_LINES
                        ? line.getKey()
                        : new RowKind(OTHERS, null, line.getKey().marks()),
                    line.getValue()));
    return fewer;
  }

  Map<RowKind, Sums> byTerms() {
    return byTerms;
  }

  /** Whether wins and spend were counted over every row, and not scaled up from a sample. */
  public boolean exact() {
    return exactWins;
  }

  public Sums total() {
    return byTerms.values().stream().reduce(Sums.NONE, Sums::plus);
  }

  /** By buyer, then by deal, the open auction first. */
  public List<Line> lines() {
    return byTerms.entrySet().stream()
        .collect(
            Collectors.toMap(
                line ->
                    new Line(
                        line.getKey().buyer(),
                        line.getKey().deal(),
                        line.getKey().is(Marks.COMMITTED),
                        line.getKey().is(Marks.OWN),
                        Sums.NONE),
                Map.Entry::getValue,
                Sums::plus))
        .entrySet()
        .stream()
        .map(
            line -> {
              Line key = line.getKey();
              return new Line(key.buyer, key.deal, key.committed, key.own, line.getValue());
            })
        .sorted(
            Comparator.comparing(Line::buyer)
                .thenComparing(line -> Objects.toString(line.deal, ""))
                .thenComparing(Line::committed)
                .thenComparing(Line::own))
        .toList();
  }
}
