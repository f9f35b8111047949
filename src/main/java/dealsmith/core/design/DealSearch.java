package dealsmith.core.design;

import dealsmith.common.Lists;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The local search behind {@code refined}, {@code tiered} and the proposal.
 *
 * <p>It takes a deal out, puts it back at the place and threshold where it adds most, and repeats
 * until nothing improves. Each deal is charged a small fixed cost, so one that adds next to nothing
 * stays out. Where the block is small enough to afford it, the best draft is then shaken (a few
 * buyers lose their deals) and improved again, to get off a local optimum.
 */
final class DealSearch {
  /** A move has to gain this share of the benchmark. */
  private static final double LEAST_MOVE = 1e-6;

  private static final int MAX_SHAKES = 24;
  private static final int SHAKE_BUDGET_IN_BIDS = 120_000;
  private static final int PLACES_TRIED_UNDER_PRICE_ORDER = 3;

  private final DraftSimulator simulator;
  private final double dealCost;
  private final double leastMove;

  /**
   * What the deals of one ad unit are designed under.
   *
   * @param allowances by buyer, the most deals that it may hold
   * @param auction what sells the impressions that the deals pass up, if anything does
   * @param minGain the share of the benchmark that a deal has to add
   */
  record Rules(Pricing pricing, int[] allowances, @Nullable Auction auction, double minGain)
      implements Serializable {
    Rules with(Pricing otherPricing, Auction otherAuction) {
      return new Rules(otherPricing, allowances, otherAuction, minGain);
    }

    Bidders bidders() {
      return auction == null ? Bidders.SECOND_PRICE : auction.bidders();
    }
  }

  DealSearch(AuctionBlock block, Rules rules) {
    simulator = new DraftSimulator(block, rules);
    double benchmark =
        rules
            .bidders()
            .mostValue(IntStream.range(0, block.auctions()).mapToDouble(block::highest).sum());
    dealCost = rules.minGain() * benchmark;
    leastMove = LEAST_MOVE * benchmark;
  }

  /** The thresholds of the best draft found from any of the starts, in priority order. */
  List<Threshold> best(List<List<Threshold>> starts, long seed) {
    Draft best = simulator.play(List.of());
    for (List<Threshold> start : starts) {
      best = better(best, improve(allowed(start)));
    }
    Random random = new Random(seed);
    int shakes = Math.min(MAX_SHAKES, SHAKE_BUDGET_IN_BIDS / Math.max(1, simulator.block.bids()));
    for (int shake = 0; shake < shakes && !best.thresholds().isEmpty(); shake++) {
      best = better(best, improve(shaken(best, random)));
    }
    return best.thresholds();
  }

  /** Whether the search finds any deals, from any of the starts, that beat having none. */
  boolean findsGain(List<List<Threshold>> starts) {
    Draft none = simulator.play(List.of());
    return starts.stream().anyMatch(start -> beats(improve(allowed(start)), none));
  }

  /** A start cut down to what the terms allow, with whole levels and no worthless impressions. */
  private Draft allowed(List<Threshold> start) {
    int[] held = new int[simulator.block.buyers()];
    List<Threshold> thresholds = new ArrayList<>();
    for (Threshold threshold : start) {
      if (held[threshold.buyer()]++ < simulator.rules.allowances()[threshold.buyer()]) {
        thresholds.add(
            Threshold.from(threshold.buyer(), Math.max(PriceLevel.LOWEST, threshold.level())));
      }
    }
    return simulator.play(thresholds);
  }

  private Draft shaken(Draft draft, Random random) {
    List<Threshold> thresholds = new ArrayList<>(draft.thresholds());
    List<Integer> out = new ArrayList<>();
    for (int left = 2 + random.nextInt(3); left > 0 && !thresholds.isEmpty(); left--) {
      int buyer = thresholds.get(random.nextInt(thresholds.size())).buyer();
      thresholds.removeIf(threshold -> threshold.buyer() == buyer);
      out.add(buyer);
    }
    Draft shaken = simulator.play(thresholds, draft);
    for (int buyer : out) {
      shaken = withDeal(shaken, buyer, shaken);
    }
    return shaken;
  }

  private Draft improve(Draft start) {
    int buyers = simulator.block.buyers();
    Draft draft = start;
    for (int turn = 0, idle = 0; idle < buyers; turn++) {
      Draft moved = move(draft, turn % buyers);
      idle = beats(moved, draft) ? 0 : idle + 1;
      draft = moved;
    }
    return draft;
  }

  /** Moves or drops each of a buyer's deals, and tries one more if it may have one. */
  private Draft move(Draft start, int buyer) {
    Draft draft = start;
    for (int tier = 0; tier < draft.placesOf(buyer).length; tier++) {
      Draft without =
          simulator.play(Lists.removed(draft.thresholds(), draft.placesOf(buyer)[tier]), draft);
      draft = withDeal(without, buyer, better(draft, without));
    }
    return draft.placesOf(buyer).length < simulator.rules.allowances()[buyer]
        ? withDeal(draft, buyer, draft)
        : draft;
  }

  /** The draft with the best further deal for the buyer, if that beats the one to beat. */
  private Draft withDeal(Draft draft, int buyer, Draft toBeat) {
    List<Insertion.Candidate> candidates = Insertion.candidates(simulator, draft, buyer);
    int tries = simulator.rules.pricing().falling() ? PLACES_TRIED_UNDER_PRICE_ORDER : 1;
    Draft best = toBeat;
    for (Insertion.Candidate candidate :
        candidates.subList(0, Math.min(tries, candidates.size()))) {
      if (score(draft) + candidate.gain() - dealCost > score(best) + leastMove) {
        best =
            better(
                best,
                simulator.play(
                    Lists.inserted(draft.thresholds(), candidate.place(), candidate.threshold()),
                    draft));
      }
    }
    return best;
  }

  private Draft better(Draft current, Draft challenger) {
    return beats(challenger, current) ? challenger : current;
  }

  private boolean beats(Draft challenger, Draft current) {
    return score(challenger) > score(current) + leastMove;
  }

  private double score(Draft draft) {
    return draft.revenue() - dealCost * draft.thresholds().size();
  }
}
