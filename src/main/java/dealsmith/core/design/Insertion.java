package dealsmith.core.design;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Finds where one more deal for a buyer adds most to a draft. A deal at some place takes its
 * impressions from the deals below it and from the auction, so its gain on each is what it pays
 * less what that impression yields now.
 */
final class Insertion {
  /** The best threshold for one place in the list, with its estimated gain. */
  record Candidate(int place, Threshold threshold, double gain) {}

  private final Pricing pricing;
  private final Bidders bidders;
  private final List<Deal> deals;
  private final int buyer;
  private final BidColumn column;

  // The buyer's bids, in the order of the places that take them. The auction is the last.
  private final int[] byPlace;
  private final int[] starts;
  private final int[] runOf;

  // By run, the sums over the bids that reach the place being tried.
  private final int[] counts;
  private final double[] totals;
  private final double[] yields;
  private final double[] lowest;

  private Insertion(DraftSimulator simulator, Draft draft, int buyer) {
    this.buyer = buyer;
    pricing = simulator.rules.pricing();
    bidders = simulator.rules.bidders();
    deals = draft.deals();
    column = simulator.block.column(buyer);
    counts = new int[column.runs()];
    totals = new double[column.runs()];
    yields = new double[column.runs()];
    lowest = new double[column.runs()];
    Arrays.fill(lowest, Double.MAX_VALUE);
    runOf = simulator.runsOf(buyer);
    int[] places = new int[column.size()];
    starts = new int[deals.size() + 2];
    for (int bid = 0; bid < places.length; bid++) {
      places[bid] = Math.min(deals.size(), draft.owners().of(column.auction(bid)));
      starts[places[bid]]++;
    }
    for (int place = 1; place < starts.length; place++) {
      starts[place] += starts[place - 1];
    }
    byPlace = new int[places.length];
    for (int bid = places.length - 1; bid >= 0; bid--) {
      byPlace[--starts[places[bid]]] = bid;
    }
  }

  /** The best threshold at each place that gains anything, best first, and then by place. */
  static List<Candidate> candidates(DraftSimulator simulator, Draft draft, int buyer) {
    Insertion insertion = new Insertion(simulator, draft, buyer);
    Pricing pricing = simulator.rules.pricing();
    List<Candidate> candidates = new ArrayList<>();
    for (int place = draft.thresholds().size(); place >= 0; place--) {
      if (place == draft.thresholds().size()) {
        insertion.add(
            place,
            0,
            1,
            simulator.auctionPrices(Lists.plus(draft.thresholds(), Threshold.nothing(buyer))));
      } else {
        Deal deal = insertion.deals.get(place);
        insertion.add(
            place,
            pricing.minimums() ? 0 : deal.price(),
            pricing.minimums() ? pricing.paidPerBid(insertion.bidders, deal.buyer()) : 0,
            simulator.bidsOf(deal.buyer()));
      }
      Candidate best = insertion.bestAt(place);
      if (best.gain > 0) {
        candidates.add(0, best);
      }
    }
    candidates.sort(Comparator.comparingDouble(Candidate::gain).reversed());
    return candidates;
  }

  /** Adds the bids that a place takes, where each yields a fixed sum and a part of some amount. */
  private void add(int place, double fixed, double part, double[] amounts) {
    for (int i = starts[place]; i < starts[place + 1]; i++) {
      int bid = byPlace[i];
      int run = runOf[bid];
      counts[run]++;
      totals[run] += column.amount(bid);
      yields[run] += fixed + part * amounts[column.auction(bid)];
      if (!pricing.minimums()) {
        lowest[run] = Math.min(lowest[run], column.amount(bid));
      }
    }
  }

  private Candidate bestAt(int place) {
    double ceiling = pricing.ceiling(deals.subList(0, place));
    double lowestPrice = pricing.falling() && place < deals.size() ? deals.get(place).price() : 0;
    boolean minimums = pricing.minimums();
    double paidPerBid = pricing.paidPerBid(bidders, buyer);
    int count = 0;
    double total = 0;
    double cost = 0;
    double bestGain = 0;
    int bestLevel = PriceLevel.LOWEST;
    for (int run = 0; run < counts.length; run++) {
      count += counts[run];
      total += totals[run];
      cost += yields[run];
      double asked = minimums ? paidPerBid * total : bidders.value(buyer, lowest[run]) * count;
      if (asked - cost > bestGain && counts[run] > 0) {
        double revenue = asked > ceiling * count ? ceiling * count : asked;
        if (Ties.above(revenue, cost + bestGain)
            && revenue >= lowestPrice * count
            && !temptsFurther(run, count, total)) {
          bestGain = revenue - cost;
          bestLevel = column.level(run);
        }
      }
    }
    return new Candidate(place, Threshold.from(buyer, bestLevel), bestGain);
  }

  /** Whether a deal down to a run, with these sums, would sell the next bids that reach it too. */
  private boolean temptsFurther(int run, int count, double total) {
    int next = run + 1;
    while (next < counts.length && counts[next] == 0) {
      next++;
    }
    return next < counts.length && pricing.tempts(count, total, totals[next] / counts[next]);
  }
}
