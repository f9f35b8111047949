package dealsmith.core.design;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The paper's two greedy loops.
 *
 * <p>A round sends out the deals chosen so far. Each block answers with a {@link Contest}; from the
 * merged sums each advertiser's threshold, value and opportunity cost are read off, and the driver
 * picks the next deal among them. An advertiser with no positive bid left drops out. The loop stops
 * when none is left, or one, which then takes all that remains.
 */
enum GreedyDeals {
  /**
   * Figure 1: each takes as much as it would win, and the best ratio of value to cost goes first.
   */
  AUCTION_ADJUSTED {
    @Override
    Candidate candidate(Contest contest, int advertiser) {
      BidHistogram bids = contest.bids()[advertiser];
      double wins = contest.wins()[advertiser];
      Threshold threshold = bids.best(advertiser, wins, wins);
      BidHistogram.Taken taken = bids.taken(threshold);
      double ratio = taken.rival() > 0 ? taken.value() / taken.rival() : Double.POSITIVE_INFINITY;
      return new Candidate(threshold, wins > 0 ? ratio : Double.NEGATIVE_INFINITY, taken.value());
    }

    @Override
    boolean beats(Candidate a, Candidate b) {
      return Ties.above(a.score, b.score)
          || (!Ties.above(b.score, a.score) && Ties.above(a.value, b.value));
    }
  },

  /** Section 5: the advertiser and threshold with the most value less cost go first. */
  MAX_MARGIN {
    @Override
    Candidate candidate(Contest contest, int advertiser) {
      BidHistogram bids = contest.bids()[advertiser];
      double value = bids.value(0);
      double margin = value - bids.rival(0);
      Candidate best = new Candidate(Threshold.from(advertiser, bids.level(0)), margin, value);
      for (int i = 1; i < bids.size(); i++) {
        value += bids.value(i);
        margin += bids.value(i) - bids.rival(i);
        Candidate lower = new Candidate(Threshold.from(advertiser, bids.level(i)), margin, value);
        best = wider(lower, best) ? lower : best;
      }
      return best;
    }

    @Override
    boolean beats(Candidate a, Candidate b) {
      return wider(a, b) || (!wider(b, a) && a.threshold.level() > b.threshold.level());
    }

    /** A margin is a difference of sums, so near 0 its rounding error scales with those sums. */
    private boolean wider(Candidate a, Candidate b) {
      return Ties.above(a.score, b.score) && a.score - b.score > 1e-13 * Math.max(a.value, b.value);
    }
  };

  /** An advertiser's best deal in one round. */
  record Candidate(Threshold threshold, double score, double value) implements Serializable {}

  abstract Candidate candidate(Contest contest, int advertiser);

  /** Whether {@code a} goes before {@code b}, whose name sorts first. */
  abstract boolean beats(Candidate a, Candidate b);

  /** The thresholds of all deals, in priority order. */
  CompletableFuture<List<Threshold>> run(Market market) {
    return after(market, List.of());
  }

  private CompletableFuture<List<Threshold>> after(Market market, List<Threshold> chosen) {
    return market
        .ask(block -> Contest.of(block, chosen), Contest::merge, this::candidates)
        .thenCompose(
            candidates -> {
              if (candidates.isEmpty()) {
                return completedFuture(chosen);
              }
              Threshold best =
                  candidates.stream()
                      .reduce((first, next) -> beats(next, first) ? next : first)
                      .orElseThrow()
                      .threshold;
              return candidates.size() == 1
                  ? completedFuture(
                      Lists.plus(chosen, Threshold.from(best.advertiser(), PriceLevel.ZERO)))
                  : after(market, Lists.plus(chosen, best));
            });
  }

  private List<Candidate> candidates(Contest contest) {
    return contest.contenders().stream().map(a -> candidate(contest, a)).toList();
  }
}
