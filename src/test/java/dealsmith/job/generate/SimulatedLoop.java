package dealsmith.job.generate;

import dealsmith.core.design.Designer;
import dealsmith.core.design.plan.PlanDesigner;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.experiment.BuyerShading;
import dealsmith.core.experiment.Probes;
import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialFault;
import dealsmith.core.experiment.TrialSums;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Fold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.MemoryPass;
import dealsmith.core.pass.PassScheduler;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.PriceStep;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The whole loop on one synthetic first-price market, in memory: design the probes on a plain log,
 * run and read them, plan on the control, and score the plan against the buyers' hidden values.
 * Gains are shares of what today's auction earns.
 */
public final class SimulatedLoop {
  private final Settings settings;
  private final SyntheticMarket market;
  private final SplittableRandom random;
  private final int auctions;

  /** The impressions on which every policy is scored, and which nothing is designed on. */
  private final List<SyntheticMarket.Impression> future;

  private final double today;

  /**
   * A plan, beside what it does to buyers that know their own values.
   *
   * @param floors the floors to load first
   * @param declined how many of the offers their buyers would rather decline
   */
  public record Outcome(
      Map<String, Policy.Floors> floors,
      double floorsPromised,
      double floorsDelivered,
      double promised,
      double delivered,
      int offers,
      int declined) {}

  /** For logs of so many auctions, in the market that some settings describe. */
  public SimulatedLoop(int auctions, long seed, String... pairs) {
    settings =
        SettingsLoader.defaults()
            .withPairs(List.of("generate.bid-shading=0.3", "input.auction=first-price"))
            .withPairs(List.of(pairs))
            .forPlan()
            .load();
    market = new SyntheticMarket(settings.generate());
    random = new SplittableRandom(seed);
    this.auctions = auctions;
    future = draw();
    today = revenue(sell(Map.of(), List.of()));
  }

  private List<SyntheticMarket.Impression> draw() {
    return Stream.generate(() -> market.impression(random)).limit(auctions).toList();
  }

  private SimulatedLog log(Trial trial) {
    return new SimulatedLog(
        market,
        SimulatedLog.sell(new AdServer(market, trial, List.of()), draw(), random.nextLong()));
  }

  /** The true shading of each buyer, which is 0 for a buyer that ignores floors. */
  public Map<String, Double> trueShadings() {
    return market.buyers().stream()
        .collect(
            Collectors.toMap(
                SyntheticMarket.Buyer::name, buyer -> buyer.ignoresFloors() ? 0 : buyer.shading()));
  }

  /** The first experiment, with its forecast. */
  public record Designed(Trial trial, Probes.Forecast forecast) {}

  /** Designs probes for a share of the traffic on a new log with no experiment. */
  public Designed probes(double share) {
    SimulatedLog log = log(null);
    List<List<AuctionBlock>> held = new ArrayList<>();
    PassScheduler scheduler = new PassScheduler(new MemoryPass(held));
    List<Probes.Unit> units = new ArrayList<>();
    for (String adUnit : market.adUnits()) {
      List<AdServer.Sold> own = log.of(adUnit, null);
      Roster roster = log.roster(own, settings.sampling().advertisers());
      units.add(
          new Probes.Unit(
              adUnit, roster, SimulatedLog.market(own, roster, scheduler, held), 1, null));
    }
    Trial trial = Trial.of(scheduler.await(Probes.design(units, share, PriceStep.of(0.01), true)));
    return new Designed(trial, scheduler.await(Probes.forecast(units, trial)));
  }

  /** Runs an experiment on new auctions, and sums them as the stated one, which may be another. */
  public TrialSums run(Trial ran, Trial stated, boolean tellsWins) {
    return log(ran).sums(stated, tellsWins);
  }

  /** The true lift of some floors. */
  public double lift(Map<String, Policy.Floors> floors) {
    return revenue(sell(floors, List.of())) / today - 1;
  }

  /** What a publisher that knew every value in a log of this size would gain by floors. */
  public double bestLift() {
    return lift(BestFloors.of(market, draw(), random.nextLong()));
  }

  /**
   * Runs an experiment, plans on what it shows, with or without offers, and scores the plan. It is
   * empty if it has to wait.
   */
  public Optional<Outcome> plan(Trial trial, boolean offers) {
    SimulatedLog log = log(trial);
    TrialSums sums = log.sums(trial, true);
    if (sums.trafficNeeded() > 1 || !TrialFault.in(sums).isEmpty()) {
      return Optional.empty();
    }
    Settings measured =
        settings.withShading(
            0,
            sums.shadings().stream()
                .collect(Collectors.toMap(BuyerShading::buyer, BuyerShading::shading)));
    List<List<AuctionBlock>> held = new ArrayList<>();
    PassScheduler scheduler = new PassScheduler(new MemoryPass(held));
    List<Scenario> start = new ArrayList<>();
    List<PlanDesigner.Unit> units = new ArrayList<>();
    for (String adUnit : market.adUnits()) {
      List<AdServer.Sold> own = log.of(adUnit, Trial.CONTROL);
      Roster roster = log.roster(own, settings.sampling().advertisers());
      Market first = SimulatedLog.market(own.subList(0, own.size() / 2), roster, scheduler, held);
      Market second =
          SimulatedLog.market(own.subList(own.size() / 2, own.size()), roster, scheduler, held);
      start.add(
          new Scenario(
              roster,
              SimulatedLog.market(own, roster, scheduler, held),
              own.size(),
              UnitPolicy.of(Auction.today(roster.size(), measured.bidders(roster)))));
      units.add(
          new PlanDesigner.Unit(
              adUnit,
              1,
              List.of(new Fold(first, Optional.of(second)), new Fold(second, Optional.of(first)))));
    }
    return Optional.of(
        score(
            scheduler.await(
                new PlanDesigner(
                        offers
                            ? settings.terms()
                            : settings.terms().excluding(trueShadings().keySet()),
                        Policy.NO_OFFERS,
                        units,
                        true)
                    .design(start))));
  }

  private Outcome score(Designer.Design design) {
    Map<String, Policy.Floors> now = new TreeMap<>();
    Map<String, Policy.Floors> last = new TreeMap<>();
    List<AdServer.Signed> deals = new ArrayList<>();
    for (int u = 0; u < market.adUnits().size(); u++) {
      String adUnit = market.adUnits().get(u);
      Scenario unit = design.evaluation().scenarios().get(u);
      now.put(
          adUnit, named(unit.roster(), design.steps().first().get(u).ledger().policy().auction()));
      last.put(adUnit, named(unit.roster(), unit.auction()));
      unit.policy()
          .deals()
          .forEach(
              deal ->
                  deals.add(
                      new AdServer.Signed(
                          adUnit,
                          "deal",
                          unit.roster().buyer(deal.buyer()),
                          deal.price(),
                          deal.minShare())));
    }
    // In its turn, a buyer signs if that beats declining, given who has signed and who may yet.
    List<String> order = design.steps().turns().order();
    List<String> signers = new ArrayList<>(order);
    List<AdServer.Sold> sales = sell(last, deals);
    for (String buyer : order) {
      List<AdServer.Sold> without =
          sell(
              last,
              deals.stream()
                  .filter(deal -> signers.contains(deal.buyer()) && !deal.buyer().equals(buyer))
                  .toList());
      if (surplus(buyer, without) > surplus(buyer, sales)) {
        signers.remove(buyer);
        sales = without;
      }
    }
    List<Double> gains = design.steps().gains();
    double base = design.evaluation().today();
    return new Outcome(
        now,
        gains.get(0) / base,
        lift(now),
        gains.get(gains.size() - 1) / base,
        revenue(sales) / today - 1,
        order.size(),
        order.size() - signers.size());
  }

  private static Policy.Floors named(Roster roster, Auction auction) {
    return new Policy.Floors(
        roster.top().stream()
            .collect(
                Collectors.toMap(
                    buyer -> buyer, buyer -> auction.floors()[roster.numberOf(buyer)])),
        auction.openFloor());
  }

  private List<AdServer.Sold> sell(Map<String, Policy.Floors> floors, List<AdServer.Signed> deals) {
    Trial everywhere =
        new Trial(
            List.of(
                new Trial.Arm(Trial.CONTROL, 0, Map.of()), new Trial.Arm(Trial.PLAN, 1, floors)),
            null);
    return SimulatedLog.sell(new AdServer(market, everywhere, deals), future, 0);
  }

  private static double revenue(List<AdServer.Sold> sales) {
    return sales.stream().mapToDouble(AdServer.Sold::paid).sum();
  }

  private static double surplus(String buyer, List<AdServer.Sold> sales) {
    return sales.stream()
        .filter(sold -> sold.winner() != null && sold.winner().buyer().equals(buyer))
        .mapToDouble(sold -> sold.winner().value() - sold.paid())
        .sum();
  }
}
