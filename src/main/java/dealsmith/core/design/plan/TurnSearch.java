package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.core.design.plan.TurnScorer.Scored;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The local search for one ad unit's deals in a plan, on one block. It moves their places and
 * shares, and scores every move at the prices that hold in turn.
 */
final class TurnSearch {
  // The factors by which a share is moved.
  private static final double COARSE = 1.6;
  private static final double MIDDLE = 1.25;
  private static final double FINE = 1.1;
  private static final double[] FINEST = {1.04, 1.015, 1.005, 1.002, 1.001};

  /** On a block of up to so many bids, shares within so many percent of the best are all tried. */
  private static final int FEW_BIDS = 30_000;

  private static final int NEARBY = 15;

  private static final int PLACES_TRIED = 6;
  private static final int SMALL_START = 6;

  /** A budget is aimed a little under, since the whole market will differ from this block. */
  private static final double BUDGET_USED = 0.98;

  private final AuctionBlock block;
  private final Task task;
  private final Auction auction;
  private final List<String> names;
  private final CaseSimulator simulator;
  private final TurnScorer.Limits limits;

  /** Money over the whole log for each CPM on this block. */
  private final double money;

  /**
   * What travels to the task that searches one ad unit.
   *
   * @param auctions how many the ad unit has in the whole log
   * @param alone its floors with no deals
   * @param kept the share of what those floors earn that every step has to keep
   * @param dealCost what a deal has to add, in money
   * @param caps the most that buyers with a budget pay here, in money
   */
  record Task(
      Roster roster,
      double auctions,
      List<Deal> deals,
      Floors alone,
      TurnPricing pricing,
      double kept,
      double dealCost,
      Map<String, Double> caps)
      implements Serializable {}

  /** Some deals, with their score and what each buyer pays for them, in money. */
  record Found(List<Deal> deals, double score, Map<String, Double> payments)
      implements Serializable {}

  /** Prepares to search with the buyers that have a turn, and perhaps some candidates. */
  TurnSearch(AuctionBlock block, Task task, Collection<String> candidates) {
    this.block = block;
    this.task = task;
    money = task.auctions / 1000 / Math.max(1, block.auctions());
    auction =
        FloorFit.after(
                block, task.deals, task.alone, PriceStep.of(task.pricing.terms().pricing().step()))
            .auction();
    names =
        Stream.concat(task.pricing.turns().everyone().stream(), candidates.stream())
            .filter(task.roster.top()::contains)
            .distinct()
            .limit(Long.SIZE)
            .toList();
    simulator =
        new CaseSimulator(block, auction, names.stream().mapToInt(task.roster::numberOf).toArray());
    Map<String, Double> caps = new HashMap<>();
    task.caps.forEach((buyer, cap) -> caps.put(buyer, BUDGET_USED * cap / money));
    // Buyers whose terms are fixed keep the lead that they have here without any new deal, up to 0.
    Map<String, Double> owed = new HashMap<>();
    limits =
        new TurnScorer.Limits(
            task.kept * Sale.of(block, task.alone.auction()).revenue(),
            task.dealCost / money,
            caps,
            owed);
    double[] leads = scorer(task.pricing).score(fixedDeals()).leads();
    names.stream()
        .filter(task.pricing.fixed()::contains)
        .forEach(buyer -> owed.put(buyer, Math.min(0, leads[names.indexOf(buyer)])));
  }

  /** The deals as they stand, priced again. */
  Found unchanged() {
    return found(priced(scorer(task.pricing), task.deals));
  }

  /**
   * The best deals found with one more for a buyer that takes the last turn, even if they earn
   * less.
   */
  Optional<Found> with(String buyer) {
    return names.contains(buyer)
        ? withDeal(
                scorer(task.pricing.with(Lists.plus(task.pricing.turns().order(), buyer))),
                task.deals,
                buyer)
            .map(this::found)
        : Optional.empty();
  }

  /** The score of the deals as they stand in each of some orders of turns, in money. */
  List<Double> scores(List<List<String>> orders) {
    Map<List<String>, Double> known = new HashMap<>();
    List<String> holders =
        task.deals.stream().map(deal -> task.roster.buyer(deal.buyer())).toList();
    return orders.stream()
        .map(
            order ->
                known.computeIfAbsent(
                    order.stream().filter(holders::contains).toList(),
                    own -> money * scorer(task.pricing.with(own)).score(task.deals).score()))
        .toList();
  }

  /** Improves the deals until no move helps. It resizes them, moves them and adds more. */
  Found polished() {
    TurnScorer scorer = scorer(task.pricing);
    Scored best = rearranged(scorer, resized(scorer, priced(scorer, task.deals), COARSE));
    return found(resized(scorer, best, MIDDLE, FINE));
  }

  /** Tunes the shares finely, and in the end to prices that are multiples of the step. */
  Found tuned() {
    TurnScorer smooth = scorer(task.pricing);
    TurnScorer rounding =
        new TurnScorer(
            simulator,
            names,
            task.pricing,
            limits,
            PriceStep.of(task.pricing.terms().pricing().step()));
    Scored best =
        priced(rounding, resized(smooth, priced(smooth, task.deals), FINE, FINEST[0]).deals());
    // With few bids the score is jagged, so every nearby share is tried instead of climbed to.
    for (int place = 0; place < best.deals().size() && block.bids() <= FEW_BIDS; place++) {
      Deal deal = best.deals().get(place);
      for (int points = -NEARBY; points <= NEARBY && isNew(deal); points++) {
        best =
            best.orBetter(withShare(rounding, best, place, deal.minShare() * (1 + points / 100.0)));
      }
    }
    return found(resized(rounding, best, FINEST));
  }

  /** Some deals at the prices that hold, or only the fixed ones if a new one has no such price. */
  private Scored priced(TurnScorer scorer, List<Deal> deals) {
    Scored scored = scorer.score(deals);
    return scored.score() > Double.NEGATIVE_INFINITY ? scored : scorer.score(fixedDeals());
  }

  private List<Deal> fixedDeals() {
    return task.deals.stream().filter(deal -> !isNew(deal)).toList();
  }

  /** Resizes every deal by each of some factors in turn. */
  private Scored resized(TurnScorer scorer, Scored start, double... strides) {
    Scored best = start;
    for (double stride : strides) {
      for (int place = 0; place < best.deals().size(); place++) {
        best = resizedAt(scorer, best, place, stride);
      }
    }
    return best;
  }

  /**
   * Takes each new deal out and puts it back where it adds most, and tries one more for each buyer.
   */
  private Scored rearranged(TurnScorer scorer, Scored start) {
    Scored best = start;
    for (Deal deal : start.deals().stream().filter(this::isNew).toList()) {
      int place = best.deals().stream().map(Deal::buyer).toList().lastIndexOf(deal.buyer());
      if (place >= 0) {
        Deal moved = best.deals().get(place);
        List<Deal> others = Lists.removed(best.deals(), place);
        best = placed(scorer, others, moved).map(best::orBetter).orElse(best);
      }
    }
    for (String buyer : task.pricing.turns().order()) {
      int number = task.roster.numberOf(buyer);
      if (names.contains(buyer)
          && !task.pricing.fixed().contains(buyer)
          && best.deals().stream().filter(deal -> deal.buyer() == number).count()
              < task.pricing.terms().tiers()) {
        best = withDeal(scorer, best.deals(), buyer).map(best::orBetter).orElse(best);
      }
    }
    return best;
  }

  /**
   * The deals without those that do not pay, which a polish keeps in case later deals make them.
   */
  Found pruned() {
    TurnScorer scorer = scorer(task.pricing);
    Scored best = priced(scorer, task.deals);
    for (int place = best.deals().size() - 1; place >= 0; place--) {
      best =
          isNew(best.deals().get(place))
              ? best.orBetter(scorer.score(Lists.removed(best.deals(), place)))
              : best;
    }
    return found(best.orBetter(scorer.score(fixedDeals())));
  }

  /**
   * A new deal is tried from what its buyer would win with no floors, and from a small part of
   * that.
   */
  private Optional<Scored> withDeal(TurnScorer scorer, List<Deal> deals, String name) {
    int buyer = task.roster.numberOf(name);
    BidColumn column = block.column(buyer);
    int wins =
        (int)
            IntStream.range(0, column.size())
                .filter(bid -> column.amount(bid) >= block.amount(block.start(column.auction(bid))))
                .count();
    int most = Math.min(column.size(), Math.max(1, Math.max(wins, column.size() / 20)));
    return IntStream.of(most, most / SMALL_START)
        .filter(wanted -> wanted > 0)
        .boxed()
        .flatMap(wanted -> withDeal(scorer, deals, buyer, wanted).stream())
        .reduce(Scored::orBetter);
  }

  /** The same for a deal that starts with so many impressions, at their mean value. */
  private Optional<Scored> withDeal(TurnScorer scorer, List<Deal> deals, int buyer, int wanted) {
    BidColumn column = block.column(buyer);
    double price =
        auction
            .bidders()
            .value(
                buyer,
                IntStream.range(0, wanted).mapToDouble(column::amount).average().orElseThrow());
    return placed(scorer, deals, new Deal(buyer, price, stated((double) wanted / block.auctions())))
        .map(
            best -> {
              int place =
                  IntStream.range(0, deals.size())
                      .filter(
                          i ->
                              best.deals().get(i).buyer() != deals.get(i).buyer()
                                  || best.deals().get(i).minShare() != deals.get(i).minShare())
                      .findFirst()
                      .orElse(deals.size());
              return resizedAt(scorer, resizedAt(scorer, best, place, COARSE), place, MIDDLE);
            });
  }

  /** The deals with one more at its best place, of those near where its price would rank it. */
  private Optional<Scored> placed(TurnScorer scorer, List<Deal> deals, Deal deal) {
    int likely = (int) deals.stream().filter(other -> other.price() > deal.price()).count();
    return IntStream.rangeClosed(0, deals.size())
        .boxed()
        .sorted(Comparator.comparingInt(place -> Math.abs(place - likely)))
        .map(place -> Lists.inserted(deals, place, deal))
        .filter(Deal::keepPriorities)
        .limit(PLACES_TRIED)
        .map(scorer::score)
        .filter(scored -> scored.score() > Double.NEGATIVE_INFINITY)
        .reduce(Scored::orBetter);
  }

  /** Moves one deal's share up or down by a factor, for as long as that helps. */
  private Scored resizedAt(TurnScorer scorer, Scored start, int place, double stride) {
    Scored best = start;
    for (double factor : new double[] {stride, 1 / stride}) {
      for (Scored before = null; isNew(best.deals().get(place)) && !best.equals(before); ) {
        before = best;
        best =
            best.orBetter(
                withShare(scorer, best, place, best.deals().get(place).minShare() * factor));
      }
      if (!best.equals(start)) {
        break;
      }
    }
    return best;
  }

  /** The same deals with another share for one, unless that would take less than an impression. */
  private Scored withShare(TurnScorer scorer, Scored scored, int place, double wanted) {
    Deal deal = scored.deals().get(place);
    double share = stated(wanted);
    return share * block.auctions() < 1 || share == deal.minShare()
        ? scored
        : scorer.score(
            Lists.replaced(scored.deals(), place, new Deal(deal.buyer(), deal.price(), share)));
  }

  /** A share rounded down to the four digits that a term sheet shows. */
  private static double stated(double share) {
    return BigDecimal.valueOf(Math.min(1, share))
        .round(new MathContext(4, RoundingMode.DOWN))
        .doubleValue();
  }

  private boolean isNew(Deal deal) {
    return !task.pricing.fixed().contains(task.roster.buyer(deal.buyer()));
  }

  private TurnScorer scorer(TurnPricing pricing) {
    return new TurnScorer(simulator, names, pricing, limits, null);
  }

  private Found found(Scored scored) {
    Map<String, Double> payments = new TreeMap<>();
    scored
        .deals()
        .forEach(
            deal ->
                payments.put(
                    task.roster.buyer(deal.buyer()),
                    money * scored.payments()[simulator.bit(deal.buyer())]));
    return new Found(scored.deals(), money * scored.score(), payments);
  }
}
