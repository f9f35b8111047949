package dealsmith.core.design;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.util.List;

/**
 * The paper's two greedy loops.
 *
 * <p>A round sends out the deals chosen so far. Each block answers with a {@link GreedyRound}; from
 * the merged sums each buyer's threshold, value and opportunity cost are read off, and the driver
 * picks the next deal among them. A buyer with no positive bid left drops out. The loop stops when
 * none is left, or one, which then takes all that remains.
 */
enum GreedyDeals {
  /**
   * Figure 1: each takes as much as it would win, and the best ratio of value to cost goes first.
   */
  AUCTION_ADJUSTED {
    @Override
    Candidate candidate(GreedyRound contest, int buyer) {
      BidHistogram bids = contest.bids()[buyer];
      double wins = contest.wins()[buyer];
      Threshold threshold = bids.best(buyer, wins, wins);
      BidHistogram.Taken taken = bids.taken(threshold);
      double ratio = taken.rival() > 0 ? taken.total() / taken.rival() : Double.POSITIVE_INFINITY;
      return new Candidate(threshold, wins > 0 ? ratio : Double.NEGATIVE_INFINITY, taken.total());
    }

    @Override
    boolean beats(Candidate a, Candidate b) {
      return Ties.above(a.score, b.score)
          || (!Ties.above(b.score, a.score) && Ties.above(a.value, b.value));
    }
  },

  /** Section 5: the buyer and threshold with the most value less cost go first. */
  MAX_MARGIN {
    @Override
    Candidate candidate(GreedyRound contest, int buyer) {
      BidHistogram bids = contest.bids()[buyer];
      double value = bids.total(0);
      double margin = value - bids.rival(0);
      Candidate best = new Candidate(Threshold.from(buyer, bids.level(0)), margin, value);
      for (int i = 1; i < bids.size(); i++) {
        value += bids.total(i);
        margin += bids.total(i) - bids.rival(i);
        Candidate lower = new Candidate(Threshold.from(buyer, bids.level(i)), margin, value);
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

  /** A buyer's best deal in one round. */
  record Candidate(Threshold threshold, double score, double value) implements Serializable {}

  abstract Candidate candidate(GreedyRound contest, int buyer);

  /** Whether {@code a} goes before {@code b}, whose name sorts first. */
  abstract boolean beats(Candidate a, Candidate b);

  /** The deals so far, and whether anyone is left to offer one to. */
  private record Progress(List<Threshold> chosen, boolean finished) {}

  /** Start with no deals; each round adds the best one; stop when nobody is left. */
  Pending<Ledger> design(Market market) {
    return Pending.iterate(
            new Progress(List.of(), false),
            Progress::finished,
            sofar -> round(market, sofar.chosen))
        .then(end -> Sale.atMeanValues(market, end.chosen));
  }

  private Pending<Progress> round(Market market, List<Threshold> chosen) {
    return market
        .ask(block -> GreedyRound.of(block, chosen), GreedyRound::merge, this::candidates)
        .map(
            candidates ->
                new Progress(
                    candidates.isEmpty() ? chosen : Lists.plus(chosen, next(candidates)),
                    candidates.size() <= 1));
  }

  /** The best candidate's deal. The last buyer takes all that remains. */
  private Threshold next(List<Candidate> candidates) {
    Threshold best =
        candidates.stream()
            .reduce((first, other) -> beats(other, first) ? other : first)
            .orElseThrow()
            .threshold;
    return candidates.size() == 1 ? Threshold.from(best.buyer(), PriceLevel.ZERO) : best;
  }

  private List<Candidate> candidates(GreedyRound contest) {
    return contest.contenders().stream().map(a -> candidate(contest, a)).toList();
  }
}
