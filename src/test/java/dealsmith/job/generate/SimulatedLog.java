package dealsmith.job.generate;

import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialSums;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.PassScheduler;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** What a synthetic market's ad server would log of some impressions, held in memory as blocks. */
final class SimulatedLog {
  private final SyntheticMarket market;
  private final List<AdServer.Sold> sales;
  private final Roster everyone;

  SimulatedLog(SyntheticMarket market, List<AdServer.Sold> sales) {
    this.market = market;
    this.sales = sales.stream().filter(sold -> !sold.bids().isEmpty()).toList();
    everyone = Roster.of(market.buyers().stream().map(SyntheticMarket.Buyer::name).toList());
  }

  /** The sales of some impressions. The same seed gives the same arms and the same stray bids. */
  static List<AdServer.Sold> sell(
      AdServer server, List<SyntheticMarket.Impression> impressions, long seed) {
    SplittableRandom seeds = new SplittableRandom(seed);
    return impressions.stream()
        .map(each -> server.sell(each, new SplittableRandom(seeds.nextLong())))
        .toList();
  }

  /**
   * The sums by arm, as a log that names winners and payments gives them, or one with only bids.
   */
  TrialSums sums(Trial trial, boolean tellsWins) {
    TrialSums sums =
        new TrialSums(trial, new TrialSums.Log(market.firstPrice(), tellsWins, tellsWins));
    SplittableRandom positions = new SplittableRandom(sales.size());
    Map<List<String>, List<AdServer.Sold>> cells = new LinkedHashMap<>();
    for (AdServer.Sold sold : sales) {
      Optional<Trial.Arm> arm = trial.arm(sold.arm());
      if (arm.isEmpty()) {
        sums.addUnknown(sold.arm());
      } else if (sold.winner().deal() != null) {
        sums.addCommitted(
            sold.adUnit(), arm.get(), positions.nextInt(AuctionBlock.GROUPS), sold.paid());
      } else {
        cells
            .computeIfAbsent(List.of(sold.adUnit(), sold.arm()), cell -> new ArrayList<>())
            .add(sold);
      }
    }
    cells.forEach(
        (cell, own) ->
            sums.add(
                cell.get(0),
                trial.arm(cell.get(1)).orElseThrow(),
                everyone,
                block(own, everyone, tellsWins, positions)));
    return sums;
  }

  /** One ad unit's auctions in one arm, which is null for a log with no experiment. */
  List<AdServer.Sold> of(String adUnit, String arm) {
    return sales.stream()
        .filter(sold -> sold.adUnit().equals(adUnit) && Objects.equals(sold.arm(), arm))
        .toList();
  }

  /** So many buyers that bid most in some auctions, with all others as guests. */
  Roster roster(List<AdServer.Sold> auctions, int top) {
    Map<String, Double> sums = new TreeMap<>();
    auctions.forEach(
        sold -> sold.bids().forEach(bid -> sums.merge(bid.buyer(), bid.amount(), Double::sum)));
    return Roster.of(
        sums.keySet().stream()
            .sorted(Comparator.comparing(buyer -> -sums.get(buyer)))
            .limit(top)
            .toList(),
        everyone.top());
  }

  static Market market(
      List<AdServer.Sold> auctions,
      Roster roster,
      PassScheduler scheduler,
      List<List<AuctionBlock>> held) {
    held.add(List.of(block(auctions, roster, false, new SplittableRandom(auctions.size()))));
    return new Market(scheduler, held.size() - 1, roster.size(), 1);
  }

  private static AuctionBlock block(
      List<AdServer.Sold> auctions, Roster roster, boolean tellsWins, SplittableRandom positions) {
    Map<String, Integer> numbers = new HashMap<>();
    roster.everyone().forEach(buyer -> numbers.put(buyer, numbers.size()));
    BlockBuilder builder = new BlockBuilder(roster.size(), roster.guests().size(), true);
    for (AdServer.Sold sold : auctions) {
      sold.bids().forEach(bid -> builder.add(numbers.get(bid.buyer()), bid.amount(), 0));
      if (tellsWins) {
        builder.won(numbers.get(sold.winner().buyer()), sold.winner().amount(), sold.paid());
      }
      builder.endAuction(positions.nextDouble());
    }
    return builder.build();
  }
}
