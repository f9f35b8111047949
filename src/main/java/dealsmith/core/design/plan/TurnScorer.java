package dealsmith.core.design.plan;

import dealsmith.common.Ties;
import dealsmith.core.design.plan.CaseSimulator.Case;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.PriceStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Prices and scores lists of deals for one ad unit, in one order of turns, on a {@link
 * CaseSimulator}. It follows {@link TurnPricing}, but stops as soon as prices are near enough.
 */
final class TurnScorer {
  /** How much it counts against the revenue if a step, a budget or an earlier buyer falls short. */
  private static final double PENALTY = 4;

  private static final int FREE_ROUNDS = 3;
  private static final int MOST_ROUNDS = 10;

  /** Prices are near enough once none moves by more than this share. */
  private static final double NEAR = 0.004;

  private final CaseSimulator simulator;
  private final TurnPricing pricing;
  private final Limits limits;
  private final List<String> names;
  private final @Nullable PriceStep step;
  private final Map<Long, Cases> casesByHolders = new HashMap<>();

  /**
   * One ad unit's part of the rules that span ad units, as sums of CPMs on the simulator's block.
   *
   * @param least the revenue that no step may fall under
   * @param dealCost what a deal has to add
   * @param caps the most that buyers with a budget pay here
   * @param owed the least lead over declining that buyers with sent or signed terms keep here
   */
  record Limits(
      double least, double dealCost, Map<String, Double> caps, Map<String, Double> owed) {}

  /**
   * Some deals at the prices that hold.
   *
   * @param score the revenue once all have signed, less the deals' cost and all penalties
   * @param payments by buyer, once all have signed
   */
  record Scored(List<Deal> deals, double score, double[] payments, double[] leads) {
    Scored orBetter(Scored other) {
      return Ties.above(other.score, score) ? other : this;
    }
  }

  /**
   * The cases for one set of buyers with deals.
   *
   * @param signing by bit, the cases in which that buyer has to prefer signing
   * @param declining the same cases without that buyer
   * @param stops after each turn of a new buyer, and last with everyone
   */
  private record Cases(Case[] all, Case[][] signing, Case[][] declining, Case[] stops) {}

  /**
   * For a simulator whose bits stand for the named buyers.
   *
   * @param step what prices are rounded down to, or null for a smooth score to climb
   */
  TurnScorer(
      CaseSimulator simulator,
      List<String> names,
      TurnPricing pricing,
      Limits limits,
      @Nullable PriceStep step) {
    this.step = step;
    this.simulator = simulator;
    this.names = names;
    this.pricing = pricing;
    this.limits = limits;
  }

  /** Prices the deals, starting from the prices that they have. */
  Scored score(List<Deal> start) {
    long holders = 0;
    for (Deal deal : start) {
      holders |= 1L << simulator.bit(deal.buyer());
    }
    Cases cases = casesByHolders.computeIfAbsent(holders, this::cases);
    List<Deal> deals = start;
    double[] room = new double[names.size()];
    for (int round = 1; ; round++) {
      simulator.sell(deals, cases.all);
      // A cheaper deal can tempt its buyer, so prices could swing for ever. In the end they only
      // fall.
      double most = round <= FREE_ROUNDS ? Double.MAX_VALUE : 1;
      Arrays.setAll(room, bit -> Math.min(most, room(cases, bit)));
      List<Deal> repriced = new ArrayList<>();
      double moved = 0;
      for (Deal deal : deals) {
        int bit = simulator.bit(deal.buyer());
        boolean fixed = pricing.fixed().contains(names.get(bit));
        double ceiling = pricing.terms().pricing().ceiling(repriced);
        double price = fixed ? deal.price() : Math.min(deal.price() * room[bit], ceiling);
        price = fixed || step == null ? price : step.moved(price * (1 + Ties.TOLERANCE), 0);
        if (!fixed && price < pricing.terms().pricing().step()) {
          return new Scored(start, Double.NEGATIVE_INFINITY, room, room);
        } else if (!fixed) {
          room[bit] = price / deal.price();
          moved = Math.max(moved, Math.abs(room[bit] - 1));
        }
        repriced.add(deal.at(price));
      }
      deals = repriced;
      if (moved < NEAR || round == MOST_ROUNDS) {
        return scored(deals, cases, room);
      }
    }
  }

  private double room(Cases cases, int bit) {
    String buyer = names.get(bit);
    if (cases.signing[bit].length == 0 || pricing.fixed().contains(buyer)) {
      return 1;
    }
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < cases.signing[bit].length; i++) {
      least =
          Math.min(
              least, pricing.room(buyer, lead(cases, bit, i), cases.signing[bit][i].payment[bit]));
    }
    return Double.isFinite(least) ? least : 0;
  }

  private static double lead(Cases cases, int bit, int which) {
    return cases.signing[bit][which].surplus[bit] - cases.declining[bit][which].surplus[bit];
  }

  private Scored scored(List<Deal> deals, Cases cases, double[] room) {
    double revenue = 0;
    double missing = 0;
    for (Case stop : cases.stops) {
      revenue = stop.revenue;
      for (int bit = 0; bit < room.length; bit++) {
        revenue += (room[bit] - 1) * stop.payment[bit];
      }
      missing += stop.signers == 0 ? 0 : Math.max(0, limits.least - revenue);
    }
    double[] payments = new double[room.length];
    double[] leads = new double[room.length];
    for (int bit = 0; bit < room.length; bit++) {
      payments[bit] = room[bit] * cases.stops[cases.stops.length - 1].payment[bit];
      for (int i = 0; i < cases.signing[bit].length; i++) {
        leads[bit] = i == 0 ? lead(cases, bit, i) : Math.min(leads[bit], lead(cases, bit, i));
      }
      missing +=
          Math.max(0, payments[bit] - limits.caps.getOrDefault(names.get(bit), Double.MAX_VALUE));
      missing +=
          Math.max(0, limits.owed.getOrDefault(names.get(bit), -Double.MAX_VALUE) - leads[bit]);
    }
    return new Scored(
        deals, revenue - limits.dealCost * deals.size() - PENALTY * missing, payments, leads);
  }

  private Cases cases(long holders) {
    Turns turns = pricing.turns();
    Map<Long, Case> all = new HashMap<>();
    Function<Long, Case> of =
        signers -> all.computeIfAbsent(signers, first -> new Case(signers, names.size()));
    ToLongFunction<Set<String>> mask =
        signers ->
            holders
                & signers.stream()
                    .mapToInt(names::indexOf)
                    .filter(bit -> bit >= 0)
                    .mapToLong(bit -> 1L << bit)
                    .sum();
    Case[][] signing = new Case[names.size()][0];
    Case[][] declining = new Case[names.size()][0];
    for (long rest = holders; rest != 0; rest &= rest - 1) {
      int bit = Long.numberOfTrailingZeros(rest);
      signing[bit] =
          turns.cases(names.get(bit)).stream()
              .map(mask::applyAsLong)
              .distinct()
              .map(of)
              .toArray(Case[]::new);
      declining[bit] =
          Arrays.stream(signing[bit])
              .map(each -> of.apply(each.signers & ~(1L << bit)))
              .toArray(Case[]::new);
      Arrays.stream(declining[bit]).forEach(each -> each.declining |= 1L << bit);
    }
    int last = turns.order().size();
    Case[] stops =
        IntStream.rangeClosed(0, last)
            .filter(
                done ->
                    done == last
                        || (turns.inTurn()
                            && done > 0
                            && !pricing.fixed().contains(turns.order().get(done - 1))))
            .mapToObj(done -> mask.applyAsLong(turns.after(done)))
            .distinct()
            .map(of)
            .toArray(Case[]::new);
    Arrays.stream(stops).forEach(stop -> stop.wantsRevenue = true);
    return new Cases(all.values().toArray(Case[]::new), signing, declining, stops);
  }
}
