package dealsmith.core.design.offer;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.Purchase;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The local search for one ad unit's deals, on one block. It moves their order and their shares,
 * and scores every move by settling its prices in full, so that it climbs the revenue that is left
 * after each buyer has its due.
 */
final class UnitSearch {
  /** The factors by which a share is moved, from coarse to fine. */
  private static final double[] STRIDES = {1.5, 1.2, 1.07, 1.02};

  /** A stride is repeated while a round gains this share of the score, per unit of stride. */
  private static final double WORTH_A_ROUND = 0.002;

  private static final int PLACES_TRIED = 5;

  /**
   * Pricing a list takes a replay for each of its buyers, so its cost grows with the square of its
   * length. In a list of more deals than this, a new one is tried at one place and one size, and a
   * try counts as several against the work allowed.
   */
  private static final int LONG_LIST = 10;

  private final AuctionBlock block;
  private final Market market;
  private final UnitLimits terms;
  private long tried;

  UnitSearch(AuctionBlock block, UnitLimits terms) {
    this.block = block;
    this.market = Market.inMemory(List.of(block));
    this.terms = terms;
  }

  PricedDeals settle(List<Deal> drafts) {
    return market.await(here -> DealPricing.of(here, terms, drafts));
  }

  /**
   * Gives each holder a deal in turn, the largest first, and returns the best draft on the way and
   * the last. A deal takes a rival out of the auction, so deals that lose one by one can gain
   * together.
   */
  List<PricedDeals> fromScratch(Set<Integer> holders) {
    PricedDeals best = settle(terms.signed());
    PricedDeals all = best;
    for (int holder :
        holders.stream()
            .sorted(
                Comparator.comparingDouble((Integer each) -> -wins(block, each, 1).total())
                    .thenComparing(each -> each))
            .toList()) {
      all = withDeal(all, holder).orElse(all);
      best = best.orBetter(all);
    }
    return List.of(best, all);
  }

  /** The best draft found with one more deal for a buyer, even if that earns less. */
  Optional<PricedDeals> withDeal(PricedDeals draft, int buyer) {
    // As in Figure 1, a deal starts with as much as its buyer would win.
    BidHistogram.Taken wins = wins(block, buyer, 1);
    double bids = block.column(buyer).size();
    double wanted = Math.max(wins.weight(), bids / 10) / (draft.dealsOf(buyer) + 1);
    double price =
        wins.weight() > 0 ? terms.bidders().value(buyer, wins.total() / wins.weight()) : 0;
    int likely =
        (int) draft.deals().stream().filter(deal -> deal.deal().price() > price / 2).count();
    int places = draft.deals().size() > LONG_LIST ? 1 : PLACES_TRIED;
    int first = Math.max(0, Math.min(likely - places / 2, draft.deals().size() + 1 - places));
    while (!Deal.keepPriorities(Lists.inserted(draft.drafts(), first, new Deal(buyer, 0, 0)))) {
      first++;
    }
    Optional<PricedDeals> best = Optional.empty();
    int bestPlace = 0;
    for (int place = first; place <= draft.deals().size() && place < first + places; place++) {
      double share = Math.min(1, wanted / block.auctions());
      Optional<PricedDeals> found =
          better(Lists.inserted(draft.drafts(), place, new Deal(buyer, 0, share)), draft, best);
      if (found.filter(settled -> settled.deals().size() > draft.deals().size()).isPresent()) {
        best = found;
        bestPlace = place;
      }
    }
    int place = bestPlace;
    return places == 1 ? best : best.map(found -> resized(found, place, STRIDES[0], true));
  }

  /** Improves a draft until no move helps, or it has settled about so many bids. */
  PricedDeals polish(PricedDeals start, Set<Integer> holders, int firstStride, long work) {
    long most = tried + work / Math.max(1, block.bids());
    PricedDeals draft = start;
    for (int stride = firstStride; stride < STRIDES.length && tried < most; ) {
      PricedDeals before = draft;
      for (int place = 0; place < draft.deals().size() && tried < most; place++) {
        draft = resized(draft, place, STRIDES[stride], false);
      }
      draft = stride < 2 && tried < most ? rearranged(draft, holders) : draft;
      draft = stride == 0 && tried < most ? reinserted(draft) : draft;
      double enough = WORTH_A_ROUND * (STRIDES[stride] - 1) * Math.abs(before.score());
      stride += draft.score() - before.score() > enough ? 0 : 1;
    }
    return draft;
  }

  /** Swaps neighbours, drops deals, and adds them for holders that may have one more. */
  private PricedDeals rearranged(PricedDeals start, Set<Integer> holders) {
    PricedDeals draft = start;
    for (int place = 0; place + 1 < draft.deals().size(); place++) {
      if (isNew(draft, place) || isNew(draft, place + 1)) {
        draft = orBetter(draft, swapped(draft, place));
      }
    }
    for (int place = draft.deals().size() - 1; place >= 0; place--) {
      if (place < draft.deals().size() && isNew(draft, place)) {
        draft = orBetter(draft, Lists.removed(draft.drafts(), place));
      }
    }
    for (int holder : holders) {
      if (draft.dealsOf(holder) < terms.all().tiers()) {
        draft = withDeal(draft, holder).map(draft::orBetter).orElse(draft);
      }
    }
    return draft;
  }

  /** Takes each new deal out, and puts it back where it adds most. */
  private PricedDeals reinserted(PricedDeals start) {
    PricedDeals draft = start;
    for (int place = 0; place < draft.deals().size(); place++) {
      if (isNew(draft, place)) {
        PricedDeals without = settle(Lists.removed(draft.drafts(), place));
        draft =
            withDeal(without, draft.deals().get(place).buyer()).map(draft::orBetter).orElse(draft);
      }
    }
    return draft;
  }

  /** Two neighbours change places, and each new one keeps about the number of its impressions. */
  private List<Deal> swapped(PricedDeals draft, int place) {
    Purchase upper = draft.deals().get(place);
    Purchase lower = draft.deals().get(place + 1);
    List<Deal> drafts = new ArrayList<>(draft.drafts());
    drafts.set(place, sized(lower, upper.reach()));
    drafts.set(place + 1, sized(upper, upper.reach() - lower.impressions()));
    return drafts;
  }

  private Deal sized(Purchase deal, double reach) {
    return terms.hasSigned(deal.buyer())
        ? deal.deal()
        : new Deal(deal.buyer(), 0, deal.impressions() / Math.max(deal.impressions(), reach));
  }

  /** Moves one deal's share up or down by a factor, for as long as that helps. */
  private PricedDeals resized(PricedDeals start, int place, double stride, boolean keepDeals) {
    PricedDeals draft = start;
    for (double factor : new double[] {stride, 1 / stride}) {
      while (place < draft.deals().size() && isNew(draft, place)) {
        List<Deal> drafts = new ArrayList<>(draft.drafts());
        Deal deal = drafts.get(place);
        // On a tiny market, a step of less than one impression would find nothing.
        double one = (stride == STRIDES[0] ? 1 : 0) / draft.deals().get(place).reach();
        double share =
            factor > 1
                ? Math.max(deal.minShare() * factor, deal.minShare() + one)
                : deal.minShare() * factor;
        drafts.set(place, new Deal(deal.buyer(), 0, Math.min(1, share)));
        Optional<PricedDeals> found =
            better(drafts, draft, Optional.of(draft))
                .filter(settled -> !keepDeals || settled.deals().size() == drafts.size());
        if (found.isEmpty()) {
          break;
        }
        draft = found.get();
      }
      if (!draft.equals(start)) {
        break;
      }
    }
    return draft;
  }

  private boolean isNew(PricedDeals draft, int place) {
    return !terms.hasSigned(draft.deals().get(place).buyer());
  }

  private PricedDeals orBetter(PricedDeals draft, List<Deal> drafts) {
    return better(drafts, draft, Optional.of(draft)).orElse(draft);
  }

  /** The drafts settled, from the dues of a draft near them, if they beat the one to beat. */
  private Optional<PricedDeals> better(
      List<Deal> drafts, PricedDeals near, Optional<PricedDeals> toBeat) {
    if (!Deal.keepPriorities(drafts)) {
      return Optional.empty();
    }
    tried += Math.max(1, drafts.size() / (LONG_LIST / 2) - 1);
    double revenue = toBeat.map(draft -> draft.score() * block.auctions()).orElse(0.0);
    return market
        .await(here -> DealPricing.of(here, terms, drafts, near.ifDeclines(), revenue))
        .filter(found -> toBeat.isEmpty() || Ties.above(found.score(), toBeat.get().score()));
  }

  /** A buyer's bids that are within some rank in their auction, 1 being the highest. */
  static BidHistogram.Taken wins(AuctionBlock block, int buyer, int rank) {
    BidColumn column = block.column(buyer);
    double count = 0;
    double total = 0;
    for (int bid = 0; bid < column.size(); bid++) {
      int auction = column.auction(bid);
      if (column.amount(bid)
          >= block.amount(Math.min(block.start(auction) + rank, block.end(auction)) - 1)) {
        count++;
        total += column.amount(bid);
      }
    }
    return new BidHistogram.Taken(count, total, 0);
  }
}
