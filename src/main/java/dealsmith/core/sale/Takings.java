package dealsmith.core.sale;

import static java.util.Objects.requireNonNull;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * What a policy earns on a market and what it leaves each buyer, as sums of CPMs. It is the part of
 * an {@link Ledger} that offers are judged by, and much cheaper to get.
 */
public record Takings(List<Purchase> purchases, Auction auction, Auctioned auctioned)
    implements Serializable {
  /**
   * The auction of what the deals pass up.
   *
   * @param auctions all of the market's
   * @param surplus by a buyer's number, as far as any won
   */
  record Auctioned(long auctions, double revenue, double[] surplus) implements Serializable {
    Auctioned merge(Auctioned other) {
      double[] both = Arrays.copyOf(surplus, Math.max(surplus.length, other.surplus.length));
      Arrays.setAll(both, number -> both[number] + other.surplus(number));
      return new Auctioned(auctions + other.auctions, revenue + other.revenue, both);
    }

    double surplus(int number) {
      return number >= 0 && number < surplus.length ? surplus[number] : 0;
    }
  }

  /** Adds up the winners of a block's auctions. */
  private static final class Till implements Auction.Winner {
    private final AuctionBlock block;
    private final Auction rest;
    private final double[] weights;
    private double[] surplus;
    private double revenue;
    private double weight;

    Till(AuctionBlock block, List<Threshold> taken, Auction auction) {
      this.block = block;
      rest = auction.without(taken);
      weights = Inventory.after(block, taken).weights();
      surplus = new double[block.buyers() + 1];
    }

    Auctioned sell(int auctions, IntUnaryOperator nth) {
      for (int i = 0; i < auctions; i++) {
        int auction = nth.applyAsInt(i);
        weight = weights[auction];
        if (weight > 0) {
          rest.sell(block, auction, this);
        }
      }
      return new Auctioned(block.auctions(), revenue, surplus);
    }

    @Override
    public void wins(int bid, double chance, double price) {
      int number = block.number(bid);
      surplus = number < surplus.length ? surplus : Arrays.copyOf(surplus, number + 1);
      surplus[number] += weight * chance * (rest.rule().value(block.amount(bid)) - price);
      revenue += weight * chance * price;
    }
  }

  /** For a policy that ends in an auction. */
  public static Pending<Takings> of(Market market, UnitPolicy policy) {
    return of(market, List.of(), policy.deals(), requireNonNull(policy.auction()));
  }

  private static Pending<Takings> of(
      Market market, List<Purchase> earlier, List<Deal> later, Auction auction) {
    return Sale.purchases(market, earlier, later, auction.rule())
        .then(
            bought -> {
              List<Threshold> taken = Purchase.thresholds(bought);
              return market
                  .ask(
                      block -> new Till(block, taken, auction).sell(block.auctions(), i -> i),
                      Auctioned::merge,
                      all -> all)
                  .map(auctioned -> new Takings(bought, auction, auctioned));
            });
  }

  /** The same if a holder declines: its deals are struck out, and nothing else changes. */
  public Pending<Takings> ifDeclines(Market market, int buyer) {
    int first = firstOf(purchases, buyer);
    return of(
        market,
        purchases.subList(0, first).stream().toList(),
        othersFrom(purchases, first),
        auction);
  }

  /** The same with one deal at another price. */
  public Pending<Takings> repriced(Market market, int place, double price) {
    List<Deal> later = new ArrayList<>(Purchase.deals(purchases.subList(place, purchases.size())));
    later.set(0, later.get(0).at(price));
    return of(market, purchases.subList(0, place).stream().toList(), later, auction);
  }

  /** Only the surplus of a holder that declines, which takes just the auctions that it bids in. */
  public static Pending<Double> surplusIfDeclines(
      Market market, List<Purchase> purchases, Auction auction, int buyer) {
    int first = firstOf(purchases, buyer);
    // No bid at this level or below can meet the buyer's floor.
    int hopeless = PriceLevel.of(auction.reserves()[buyer] / auction.rule().value(1)) - 3;
    return Sale.purchases(
            market,
            purchases.subList(0, first).stream().toList(),
            othersFrom(purchases, first),
            auction.rule())
        .map(Purchase::thresholds)
        .then(
            taken ->
                market.ask(
                    block ->
                        new Till(block, taken, auction)
                            .sell(
                                block.column(buyer).above(hopeless), block.column(buyer)::auction),
                    Auctioned::merge,
                    all -> all.surplus(buyer)));
  }

  private static int firstOf(List<Purchase> purchases, int buyer) {
    return Purchase.deals(purchases).stream().map(Deal::buyer).toList().indexOf(buyer);
  }

  /** The deals from a place on, but for those of its holder. */
  private static List<Deal> othersFrom(List<Purchase> purchases, int place) {
    return UnitPolicy.of(Purchase.deals(purchases.subList(place, purchases.size())))
        .without(purchases.get(place).buyer())
        .deals();
  }

  public long auctions() {
    return auctioned.auctions;
  }

  public double revenue() {
    return purchases.stream().mapToDouble(Purchase::payment).sum() + auctioned.revenue;
  }

  /** What a buyer pays by its deals. */
  public double payment(int number) {
    return Purchase.paymentBy(number, purchases);
  }

  /** A buyer's value less its payments, over its deals and the auction. */
  public double surplus(int number) {
    return Purchase.surplusOf(number, purchases, auction.rule()) + auctioned.surplus(number);
  }
}
