package dealsmith.core.design.search;

import dealsmith.common.Lists;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.sale.Contract;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds where one more deal for an advertiser adds most to a plan. A deal at some place takes its
 * impressions from the deals below it and from the auction, so its gain on each is what it pays
 * less what that impression yields now.
 */
final class Insertion {
  /** The best threshold for one place in the list, with its estimated gain. */
  record Candidate(int place, Threshold threshold, double gain) {}

  private final Pricing pricing;
  private final Plan plan;
  private final int advertiser;

  // The advertiser's bids that reach the place being tried, dearest first.
  private final int[] levels;
  private final int[] owners;
  private final double[] bids;
  private final double[] yields;
  private int reaching;

  private Insertion(PlanSimulator simulator, Plan plan, int advertiser) {
    this.pricing = simulator.terms.pricing();
    this.plan = plan;
    this.advertiser = advertiser;
    BidColumn column = simulator.block.column(advertiser);
    double[] auctionPrices =
        simulator.auctionPrices(Lists.plus(plan.thresholds(), Threshold.nothing(advertiser)));
    reaching = column.size();
    levels = new int[reaching];
    owners = new int[reaching];
    bids = new double[reaching];
    yields = new double[reaching];
    for (int run = 0; run < column.runs(); run++) {
      for (int bid = column.start(run); bid < column.start(run + 1); bid++) {
        int auction = column.auction(bid);
        levels[bid] = column.level(run);
        bids[bid] = column.amount(bid);
        owners[bid] = plan.owners()[auction];
        yields[bid] =
            owners[bid] == Plan.AUCTIONED ? auctionPrices[auction] : paid(simulator.block, auction);
      }
    }
  }

  /** The best threshold at each place that gains anything, best first. */
  static List<Candidate> candidates(PlanSimulator simulator, Plan plan, int advertiser) {
    Insertion insertion = new Insertion(simulator, plan, advertiser);
    List<Candidate> candidates = new ArrayList<>();
    for (int place = 0; place <= plan.thresholds().size(); place++) {
      Candidate best = insertion.bestAt(place);
      if (best.gain > 0) {
        candidates.add(best);
      }
      insertion.pass(place);
    }
    candidates.sort(Comparator.comparingDouble(Candidate::gain).reversed());
    return candidates;
  }

  /** What an impression adds to the revenue of the deal that takes it. */
  private double paid(AuctionBlock block, int auction) {
    Contract owner = plan.deals().get(plan.owners()[auction]);
    if (!pricing.minimums()) {
      return owner.price();
    }
    return pricing.paidPerBid() * block.amount(block.bidOf(owner.advertiser(), auction));
  }

  private Candidate bestAt(int place) {
    double ceiling = pricing.ceiling(plan.deals().subList(0, place));
    double lowestPrice =
        pricing.falling() && place < plan.deals().size() ? plan.deals().get(place).price() : 0;
    boolean minimums = pricing.minimums();
    double paidPerBid = pricing.paidPerBid();
    double total = 0;
    double cost = 0;
    double bestGain = 0;
    int bestLevel = PriceLevel.LOWEST;
    for (int bid = 0; bid < reaching; bid++) {
      total += bids[bid];
      cost += yields[bid];
      double count = bid + 1;
      double asked = minimums ? paidPerBid * total : pricing.rule().value(bids[bid]) * count;
      if (asked - cost > bestGain) {
        boolean last = bid + 1 == reaching;
        double revenue = asked / count > ceiling ? ceiling * count : asked;
        if (revenue - cost > bestGain
            && revenue >= lowestPrice * count
            && (last
                || (levels[bid + 1] != levels[bid]
                    && !pricing.tempts(count, total, bids[bid + 1])))) {
          bestGain = revenue - cost;
          bestLevel = levels[bid];
        }
      }
    }
    return new Candidate(place, Threshold.from(advertiser, bestLevel), bestGain);
  }

  /** Drops the bids whose impressions the deal at this place takes. */
  private void pass(int place) {
    int kept = 0;
    for (int bid = 0; bid < reaching; bid++) {
      int owner = owners[bid];
      levels[kept] = levels[bid];
      bids[kept] = bids[bid];
      yields[kept] = yields[bid];
      owners[kept] = owner;
      kept += owner > place ? 1 : 0;
    }
    reaching = kept;
  }
}
