package dealsmith.core.sale;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.LoggedWins;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sells a market under a policy: each deal in priority order, with its buyer responding to what
 * reaches it, and then the auction of what the deals pass up.
 */
public final class Sale {
  private Sale() {}

  /** The purchases so far, and the places still to come. */
  private record Progress(List<Purchase> bought, List<Pricer> places, Bidders bidders)
      implements Serializable {
    int buyer() {
      return places.get(0).buyer();
    }

    Progress next(Demand demand) {
      Deal deal = places.get(0).terms(demand, bought);
      return new Progress(
          deal == null ? bought : Lists.plus(bought, Purchase.of(deal, demand, bidders)),
          Lists.removed(places, 0),
          bidders);
    }
  }

  /** The ledger of a policy on a market, without its detail. */
  public static Pending<Ledger> of(Market market, UnitPolicy policy) {
    return after(List.of(), market, policy);
  }

  /** The ledger of an auction alone on one block. */
  public static Ledger of(AuctionBlock block, Auction auction) {
    return enter(block, UnitPolicy.of(auction), List.of(), false);
  }

  /** The ledger of what the log says was sold, over those auctions of a block that it tells of. */
  public static Ledger logged(AuctionBlock block, Bidders bidders) {
    LoggedWins wins = block.wins();
    int[] told = IntStream.range(0, block.auctions()).filter(wins::tells).toArray();
    UnitPolicy today = UnitPolicy.of(Auction.today(block.buyers(), bidders));
    Ledger ledger = new Ledger(today, List.of(), told.length, null);
    for (int auction : told) {
      int buyer = wins.winner(auction);
      if (buyer != LoggedWins.NOBODY) {
        ledger.enter(buyer, 1, bidders.value(buyer, wins.bid(auction)), wins.paid(auction));
      }
    }
    return ledger;
  }

  /** The ledger of a policy on a market, with the detail that reports and intervals need. */
  public static Pending<Ledger> inDetail(Market market, UnitPolicy policy) {
    return sell(market, List.of(), policy, true);
  }

  /** The ledger of a policy, which takes over those known purchases that its first deals repeat. */
  public static Pending<Ledger> after(List<Purchase> known, Market market, UnitPolicy policy) {
    return sell(market, known, policy, false);
  }

  private static Pending<Ledger> sell(
      Market market, List<Purchase> known, UnitPolicy policy, boolean detailed) {
    return market.loop(
        here ->
            purchases(known, here, policy)
                .then(
                    bought ->
                        here.ask(
                            block -> enter(block, policy, bought, detailed),
                            Ledger::merge,
                            all -> all)));
  }

  /** The paper's deals for some thresholds: each is priced at its buyer's mean value. */
  public static Pending<Ledger> atMeanValues(Market market, List<Threshold> thresholds) {
    List<Purchase> unpriced =
        thresholds.stream()
            .map(each -> new Purchase(new Deal(each.buyer(), 0, 0), each, 0, 0, 0))
            .toList();
    return market.ask(
        block -> enter(block, UnitPolicy.of(List.of()), unpriced, true),
        Ledger::merge,
        Sale::pricedAtMeanValues);
  }

  private static Ledger pricedAtMeanValues(Ledger unpriced) {
    List<Purchase> bought = new ArrayList<>();
    double reach = (double) unpriced.auctions();
    for (GroupSums taken : unpriced.detail().deals()) {
      Threshold threshold = unpriced.purchases().get(bought.size()).threshold();
      double impressions = taken.impressions();
      double share =
          Ties.above(reach, impressions) && threshold.level() > PriceLevel.ZERO
              ? impressions / reach
              : 1;
      bought.add(
          new Purchase(
              new Deal(threshold.buyer(), taken.amount() / impressions, share),
              threshold,
              reach,
              impressions,
              taken.amount()));
      reach = Math.max(0, reach - impressions);
    }
    return new Ledger(
        UnitPolicy.of(Purchase.deals(bought)), bought, unpriced.auctions(), unpriced.detail());
  }

  /**
   * The surplus of a buyer that has no deal in a policy. It is quicker than the whole ledger, since
   * only the auctions in which that buyer could meet its floor are sold.
   */
  public static Pending<Double> surplusInAuction(
      List<Purchase> known, Market market, UnitPolicy policy, int buyer) {
    Auction auction = requireNonNull(policy.auction());

    return purchases(known, market, policy)
        .then(
            bought ->
                market.ask(
                    block -> {
                      Ledger ledger = new Ledger(policy, bought, 0, null);
                      List<Threshold> taken = Purchase.thresholds(bought);
                      BidColumn own = block.column(buyer);
                      auction(
                          block,
                          auction.without(taken),
                          Inventory.after(block, taken).weights(),
                          auction.mayMeetFloor(block, buyer),
                          own::auction,
                          ledger,
                          null);
                      return ledger;
                    },
                    Ledger::merge,
                    all -> all.surplus(buyer)));
  }

  /** What a policy's deals take, given purchases under another policy that may start alike. */
  public static Pending<List<Purchase>> purchases(
      List<Purchase> known, Market market, UnitPolicy policy) {
    List<Deal> deals = policy.deals();
    int same = 0;
    while (same < Math.min(known.size(), deals.size())
        && known.get(same).deal().equals(deals.get(same))) {
      same++;
    }
    return purchases(
        market,
        new Progress(
            List.copyOf(known.subList(0, same)),
            deals.stream().skip(same).<Pricer>map(Pricer.Fixed::new).toList(),
            policy.bidders()));
  }

  /** What deals take whose terms are set on the way down the list. */
  public static Pending<List<Purchase>> purchases(
      Market market, List<? extends Pricer> places, Bidders bidders) {
    return purchases(market, new Progress(List.of(), List.copyOf(places), bidders));
  }

  /** Each place sees what those before it left, so it takes a pass, unless there is one block. */
  private static Pending<List<Purchase>> purchases(Market market, Progress start) {
    if (market.blocks() == 1 && !start.places.isEmpty()) {
      return market.ask(block -> purchases(block, start), (only, none) -> only, bought -> bought);
    }
    return Pending.iterate(
            start,
            sofar -> sofar.places.isEmpty(),
            sofar ->
                Demand.ask(market, Purchase.thresholds(sofar.bought), sofar.buyer(), sofar::next))
        .map(Progress::bought);
  }

  private static List<Purchase> purchases(AuctionBlock block, Progress start) {
    Inventory inventory = new Inventory(block);
    Progress sofar = start;
    for (int sold = 0;
        !sofar.places.isEmpty();
        sofar = sofar.next(inventory.demand(sofar.buyer()))) {
      while (sold < sofar.bought.size()) {
        inventory.sell(sofar.bought.get(sold++).threshold());
      }
    }
    return sofar.bought;
  }

  /** One block's ledger, given what each deal takes. */
  private static Ledger enter(
      AuctionBlock block, UnitPolicy policy, List<Purchase> bought, boolean detailed) {
    List<Threshold> taken = Purchase.thresholds(bought);
    Inventory inventory = detailed ? new Inventory(block) : Inventory.after(block, taken);
    Ledger.Detail detail = detailed ? sellInDetail(block, policy, taken, inventory) : null;
    Ledger ledger = new Ledger(policy, bought, block.auctions(), detail);
    if (policy.auction() != null) {
      auction(
          block,
          policy.auction().without(taken),
          inventory.weights(),
          block.auctions(),
          nth -> nth,
          ledger,
          detail == null ? null : detail.auctioned());
    }
    return ledger;
  }

  /** Auctions what the deals have left of so many of a block's impressions. */
  private static void auction(
      AuctionBlock block,
      Auction rest,
      double[] weights,
      int count,
      IntUnaryOperator nth,
      Ledger ledger,
      @Nullable GroupSums prices) {
    int[] auction = new int[1];
    Auction.Winner entry =
        (bid, chance, price) -> {
          int buyer = block.number(bid);
          double impressions = weights[auction[0]] * chance;
          ledger.enter(buyer, impressions, rest.bidders().value(buyer, block.amount(bid)), price);
          if (prices != null) {
            prices.add(block.group(auction[0]), impressions, price, 0);
          }
        };
    for (int i = 0; i < count; i++) {
      auction[0] = nth.applyAsInt(i);
      if (weights[auction[0]] > 0) {
        rest.sell(block, auction[0], entry);
      }
    }
  }

  private static Ledger.Detail sellInDetail(
      AuctionBlock block, UnitPolicy policy, List<Threshold> taken, Inventory inventory) {
    Ledger.Detail detail =
        new Ledger.Detail(
            new GroupSums(), new GroupSums(), taken.stream().map(each -> new GroupSums()).toList());
    for (int auction = 0; auction < block.auctions(); auction++) {
      detail.offered().add(block.group(auction), 1, block.highest(auction), 0);
    }
    for (int place = 0; place < taken.size(); place++) {
      // A deal's rivals are all other buyers that have not yet finished buying.
      boolean[] rivals = new boolean[block.buyers() + 1];
      Arrays.fill(rivals, 0, block.buyers() + (policy.auction() == null ? 0 : 1), true);
      taken.subList(0, place).forEach(earlier -> rivals[earlier.buyer()] = false);
      taken.subList(place, taken.size()).forEach(later -> rivals[later.buyer()] = true);
      rivals[taken.get(place).buyer()] = false;
      GroupSums deal = detail.deals().get(place);
      inventory.sell(
          taken.get(place),
          (auction, weight, bid) ->
              deal.add(
                  block.group(auction),
                  weight,
                  bid,
                  highestValue(block, auction, rivals, policy.bidders())));
    }
    return detail;
  }

  private static double highestValue(
      AuctionBlock block, int auction, boolean[] among, Bidders bidders) {
    double best = 0;
    for (int bid = block.start(auction);
        bid < block.end(auction) && bidders.mostValue(block.amount(bid)) > best;
        bid++) {
      if (among[block.buyer(bid)]) {
        best = Math.max(best, bidders.value(block.number(bid), block.amount(bid)));
      }
    }
    return best;
  }
}
