package dealsmith.core.design.search;

import dealsmith.common.Lists;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The local search behind {@code refined}, {@code tiered} and the proposal.
 *
 * <p>It takes a deal out, puts it back at the place and threshold where it adds most, and repeats
 * until nothing improves. Each deal is charged a small fixed cost, so one that adds next to nothing
 * stays out. Where the block is small enough to afford it, the best plan is then shaken (a few
 * advertisers lose their deals) and improved again, to get off a local optimum.
 */
public final class DealSearch {
  /** A move has to gain this share of the benchmark. */
  private static final double LEAST_MOVE = 1e-6;

  private static final int MAX_SHAKES = 24;
  private static final int SHAKE_BUDGET_IN_BIDS = 120_000;
  private static final int PLACES_TRIED_UNDER_PRICE_ORDER = 3;

  private final PlanSimulator simulator;
  private final double dealCost;
  private final double leastMove;

  /**
   * Prepares a search of one block.
   *
   * @param minGain the share of the benchmark that a deal has to add
   */
  public DealSearch(AuctionBlock block, Terms terms, double minGain) {
    simulator = new PlanSimulator(block, terms);
    double benchmark =
        terms
            .pricing()
            .rule()
            .value(IntStream.range(0, block.auctions()).mapToDouble(block::highest).sum());
    dealCost = minGain * benchmark;
    leastMove = LEAST_MOVE * benchmark;
  }

  /** The thresholds of the best plan found from any of the starts, in priority order. */
  public List<Threshold> best(List<List<Threshold>> starts, long seed) {
    Plan best = simulator.play(List.of());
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
  public boolean findsGain(List<List<Threshold>> starts) {
    Plan none = simulator.play(List.of());
    return starts.stream().anyMatch(start -> beats(improve(allowed(start)), none));
  }

  /** A start cut down to what the terms allow, with whole levels and no worthless impressions. */
  private Plan allowed(List<Threshold> start) {
    int[] held = new int[simulator.block.advertisers()];
    List<Threshold> thresholds = new ArrayList<>();
    for (Threshold threshold : start) {
      if (held[threshold.advertiser()]++ < simulator.terms.allowance(threshold.advertiser())) {
        thresholds.add(
            Threshold.from(threshold.advertiser(), Math.max(PriceLevel.LOWEST, threshold.level())));
      }
    }
    return simulator.play(thresholds);
  }

  private Plan shaken(Plan plan, Random random) {
    List<Threshold> thresholds = new ArrayList<>(plan.thresholds());
    List<Integer> out = new ArrayList<>();
    for (int left = 2 + random.nextInt(3); left > 0 && !thresholds.isEmpty(); left--) {
      int advertiser = thresholds.get(random.nextInt(thresholds.size())).advertiser();
      thresholds.removeIf(threshold -> threshold.advertiser() == advertiser);
      out.add(advertiser);
    }
    Plan shaken = simulator.play(thresholds, plan);
    for (int advertiser : out) {
      shaken = withDeal(shaken, advertiser, shaken);
    }
    return shaken;
  }

  private Plan improve(Plan start) {
    int advertisers = simulator.block.advertisers();
    Plan plan = start;
    for (int turn = 0, idle = 0; idle < advertisers; turn++) {
      Plan moved = move(plan, turn % advertisers);
      idle = beats(moved, plan) ? 0 : idle + 1;
      plan = moved;
    }
    return plan;
  }

  /** Moves or drops each of an advertiser's deals, and tries one more if it may have one. */
  private Plan move(Plan start, int advertiser) {
    Plan plan = start;
    for (int tier = 0; tier < plan.placesOf(advertiser).length; tier++) {
      Plan without =
          simulator.play(Lists.removed(plan.thresholds(), plan.placesOf(advertiser)[tier]), plan);
      plan = withDeal(without, advertiser, better(plan, without));
    }
    return plan.placesOf(advertiser).length < simulator.terms.allowance(advertiser)
        ? withDeal(plan, advertiser, plan)
        : plan;
  }

  /** The plan with the best further deal for the advertiser, if that beats the one to beat. */
  private Plan withDeal(Plan plan, int advertiser, Plan toBeat) {
    List<Insertion.Candidate> candidates = Insertion.candidates(simulator, plan, advertiser);
    int tries = simulator.terms.pricing().falling() ? PLACES_TRIED_UNDER_PRICE_ORDER : 1;
    Plan best = toBeat;
    for (Insertion.Candidate candidate :
        candidates.subList(0, Math.min(tries, candidates.size()))) {
      if (score(plan) + candidate.gain() - dealCost > score(best) + leastMove) {
        best =
            better(
                best,
                simulator.play(
                    Lists.inserted(plan.thresholds(), candidate.place(), candidate.threshold()),
                    plan));
      }
    }
    return best;
  }

  private Plan better(Plan current, Plan challenger) {
    return beats(challenger, current) ? challenger : current;
  }

  private boolean beats(Plan challenger, Plan current) {
    return score(challenger) > score(current) + leastMove;
  }

  private double score(Plan plan) {
    return plan.revenue() - dealCost * plan.thresholds().size();
  }
}
