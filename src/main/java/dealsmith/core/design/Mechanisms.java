package dealsmith.core.design;

import dealsmith.common.Ties;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.GroupSums;
import dealsmith.core.sale.Ledger;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Designs the mechanisms for one market, each at most once, since some build on others. */
public final class Mechanisms {

  /**
   * What the searches need to know.
   *
   * @param minGain the share of the benchmark that a deal has to add
   */
  public record Options(int tiers, double minGain, long seed) implements Serializable {}

  private final Market market;
  private final Options options;
  private final Reserves reserves;
  private final Map<Mechanism, Pending<Ledger>> designs = new EnumMap<>(Mechanism.class);

  public Mechanisms(Market market, Options options) {
    this.market = market;
    this.options = options;
    this.reserves = new Reserves(market, Auction.amongTop(market.buyers()));
  }

  public Market market() {
    return market;
  }

  public Options options() {
    return options;
  }

  /** The auctions among the top buyers. */
  public Reserves reserves() {
    return reserves;
  }

  /** A mechanism's deals or reserves, with what they earn on the whole market. */
  public Pending<Ledger> design(Mechanism mechanism) {
    Pending<Ledger> design = designs.get(mechanism);
    if (design == null) {
      design = mechanism.design(this);
      designs.put(mechanism, design);
    }
    return design;
  }

  /** The outcomes of both greedy loops, which every search starts from. */
  public Pending<List<Ledger>> greedy() {
    return Pending.each(List.of(Mechanism.AAG, Mechanism.MAX_MARGIN), this::design);
  }

  /**
   * Whether the market is small enough for {@link Mechanism#EXACT}, which needs to be asked first.
   */
  public Pending<Boolean> fitsExact() {
    return market.blocks() > 1 ? Pending.of(false) : market.search(ExactSearch::fits);
  }

  /** Prices each deal at its buyer's mean value over what it takes from the whole market. */
  Pending<Ledger> priced(List<Threshold> thresholds) {
    return Allocation.of(market, thresholds, null)
        .map(
            allocation -> {
              List<Deal> deals = new ArrayList<>();
              for (int place = 0; place < thresholds.size(); place++) {
                GroupSums taken = allocation.deal(place);
                double share =
                    Ties.above(allocation.reach(place), taken.impressions())
                            && thresholds.get(place).level() > PriceLevel.ZERO
                        ? taken.impressions() / allocation.reach(place)
                        : 1;
                deals.add(
                    new Deal(
                        thresholds.get(place).buyer(), taken.bids() / taken.impressions(), share));
              }
              return new Ledger(UnitPolicy.of(List.copyOf(deals)), thresholds, allocation);
            });
  }
}
