package dealsmith.core.design.offer;

import dealsmith.common.Ties;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.Takings;
import dealsmith.core.sale.Waterfall;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Where some listings leave the publisher and each buyer, in money over all ad units. */
public record Standings(List<Unit> units) {
  /**
   * One buyer's side.
   *
   * @param revenueIfDeclines the publisher's
   */
  public record Standing(
      double payment,
      double surplus,
      double surplusIfDeclines,
      double surplusToday,
      double revenueIfDeclines) {
    /** What signing gains the buyer. */
    public double lead() {
      return surplus - surplusIfDeclines;
    }

    /** Whether signing gains it at least so much, rounding aside. */
    public boolean leadsBy(double amount) {
      return !Ties.above(surplusIfDeclines + amount + payment, surplus + payment);
    }
  }

  /** An ad unit today, with all its deals signed, and with each holder in turn declining. */
  record Cases(Takings today, Takings signed, Map<Integer, Takings> declined)
      implements Serializable {
    static Pending<Cases> of(Market market, Waterfall waterfall, Auction today) {
      Pending<Takings> now = Takings.of(market, Waterfall.of(today));
      return Takings.of(market, waterfall)
          .then(
              signed ->
                  Pending.each(
                          waterfall.holders(),
                          holder ->
                              signed
                                  .ifDeclines(market, holder)
                                  .map(takings -> Map.entry(holder, takings)))
                      .and(
                          now,
                          (each, plain) ->
                              new Cases(
                                  plain,
                                  signed,
                                  each.stream()
                                      .collect(
                                          Collectors.toMap(
                                              Map.Entry::getKey, Map.Entry::getValue)))));
    }
  }

  /** One ad unit's part. */
  public record Unit(Listing listing, Cases cases) {
    /** A sum of CPMs over its market, as money over the whole log. */
    double money(double cpms) {
      long sampled = cases.today.auctions();
      return sampled == 0 ? 0 : listing.money(cpms / (double) sampled);
    }

    /** A buyer's side on this ad unit alone. */
    public Standing of(Buyer buyer) {
      int number = listing.roster().numberOf(buyer);
      Takings declined = cases.declined.getOrDefault(number, cases.signed);
      return new Standing(
          money(cases.signed.payment(number)),
          money(cases.signed.surplus(number)),
          money(declined.surplus(number)),
          money(cases.today.surplus(number)),
          money(declined.revenue()));
    }
  }

  /** Replays each listing once for each of its holders, and twice more. */
  public static Pending<Standings> of(List<Listing> listings) {
    return Pending.each(listings, Standings::of).map(Standings::new);
  }

  /** The same for one listing. */
  public static Pending<Unit> of(Listing listing) {
    Waterfall waterfall = listing.waterfall();
    Auction today = listing.today();
    return listing
        .market()
        .loop(here -> Cases.of(here, waterfall, today))
        .map(cases -> new Unit(listing, cases));
  }

  /** A buyer's side on all ad units together. */
  public Standing of(Buyer buyer) {
    List<Standing> parts = units.stream().map(unit -> unit.of(buyer)).toList();
    return new Standing(
        sum(parts, Standing::payment),
        sum(parts, Standing::surplus),
        sum(parts, Standing::surplusIfDeclines),
        sum(parts, Standing::surplusToday),
        sum(parts, Standing::revenueIfDeclines));
  }

  public List<Listing> listings() {
    return units.stream().map(Unit::listing).toList();
  }

  /** Those who hold a deal anywhere, in name order. */
  public List<Buyer> holders() {
    return units.stream()
        .flatMap(unit -> unit.listing.holders().stream())
        .distinct()
        .sorted()
        .toList();
  }

  public double today() {
    return sum(units, unit -> unit.money(unit.cases.today.revenue()));
  }

  public double revenue() {
    return sum(units, unit -> unit.money(unit.cases.signed.revenue()));
  }

  /** The gain over today, which is 0 where the two differ only by rounding. */
  public double gain() {
    return Ties.above(revenue(), today()) || Ties.above(today(), revenue())
        ? revenue() - today()
        : 0;
  }

  private static <T> double sum(List<T> parts, ToDoubleFunction<T> figure) {
    return parts.stream().mapToDouble(figure).sum();
  }
}
