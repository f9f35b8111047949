package dealsmith.job.generate;

import dealsmith.job.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A synthetic ad market. Its ad units and buyers follow from its settings, and the seed only picks
 * the auctions, so two days or two seeds are draws from the same market.
 *
 * <p>Ad units differ in traffic and price. Buyers take part less and less often down a long tail. A
 * value is a part common to the auction plus a private part. One buyer in five retargets, now and
 * then valuing an impression at many times its usual price, and one in five values all alike.
 *
 * <p>At second price a buyer bids its value. At first price each has a shading of its own, each bid
 * strays from that, and a buyer raises a bid to any floor within its value, unless it is one of
 * those that ignore floors.
 */
final class SyntheticMarket {
  private static final List<String> SLOTS =
      List.of(
          "home/top", "article/inline", "video/preroll", "article/side", "search/top", "footer");

  private static final double MOST_SHADING = 0.95;

  /** A buyer's habits, which are the same on every ad unit. */
  record Buyer(String name, double shading, boolean ignoresFloors) {}

  /** What an impression is worth to a buyer, as a CPM. No log shows it. */
  record Value(Buyer buyer, double amount) {}

  /** An impression, with the buyers that want it, of which there is at least one. */
  record Impression(String adUnit, List<Value> values) {}

  private enum Kind {
    ORDINARY,
    RETARGETING,
    FLAT
  }

  private record Demand(Buyer buyer, Kind kind, double participation, double scale) {}

  private record Unit(String name, double commonWeight, List<Demand> demand) {}

  private final Settings.Synthetic settings;
  private final List<Buyer> buyers = new ArrayList<>();
  private final List<Unit> units = new ArrayList<>();
  private final double[] traffic;
  private final double ticks;

  SyntheticMarket(Settings.Synthetic settings) {
    this.settings = settings;
    ticks = Math.pow(10, settings.decimals());
    addBuyers();
    traffic = new double[settings.adUnits()];
    for (int u = 0; u < traffic.length; u++) {
      traffic[u] = (u == 0 ? 0 : traffic[u - 1]) + Math.pow(u + 1, -0.6);
      units.add(unit(u));
    }
  }

  private void addBuyers() {
    Settings.Habits habits = settings.habits();
    SplittableRandom cast = new SplittableRandom(settings.market());
    List<Integer> order =
        new ArrayList<>(IntStream.range(0, settings.advertisers()).boxed().toList());
    Collections.shuffle(order, new Random(cast.nextLong()));
    double spread =
        Math.min(
            habits.spread(),
            Math.min(habits.shading(), Math.max(0, MOST_SHADING - habits.shading())));
    for (int id = 0; id < order.size(); id++) {
      buyers.add(
          new Buyer(
              String.format(Locale.ROOT, "buyer-%02d", id + 1),
              habits.shading() + spread * (2 * cast.nextDouble() - 1),
              order.get(id) < Math.round(habits.ignoring() * order.size())));
    }
  }

  private Unit unit(int number) {
    Random cast = new Random(7919L * (number + 1) + 1_000_003L * 7919L * settings.market());
    double price = 0.7 + 1.3 * cast.nextDouble();
    List<Demand> demand = new ArrayList<>();
    for (int rank = 0; rank < buyers.size(); rank++) {
      int id = (rank + 3 * number) % buyers.size();
      Kind kind =
          id % 5 == 1
              ? Kind.RETARGETING
              : id % 5 == 3 && settings.fixedValues() ? Kind.FLAT : Kind.ORDINARY;
      demand.add(
          new Demand(
              buyers.get(id), kind, 1.2 / (rank + 2), price * Math.exp(0.3 * cast.nextGaussian())));
    }
    String name =
        SLOTS.get(number % SLOTS.size())
            + (number < SLOTS.size() ? "" : "-" + (number / SLOTS.size() + 1));
    return new Unit(name, price * (0.1 + 0.25 * (number % 3)), demand);
  }

  boolean firstPrice() {
    return settings.habits().shading() > 0;
  }

  List<Buyer> buyers() {
    return buyers;
  }

  List<String> adUnits() {
    return units.stream().map(Unit::name).toList();
  }

  /** An impression of any ad unit, by their traffic. */
  Impression impression(SplittableRandom random) {
    int found = Arrays.binarySearch(traffic, random.nextDouble() * traffic[traffic.length - 1]);
    return impression(found >= 0 ? found : -found - 1, random);
  }

  /** An impression of the ad unit with a number. */
  Impression impression(int adUnit, SplittableRandom random) {
    Unit unit = units.get(adUnit);
    double common = unit.commonWeight * Math.exp(0.7 * random.nextGaussian());
    List<Value> values = new ArrayList<>();
    while (values.isEmpty()) {
      for (Demand demand : unit.demand) {
        if (random.nextDouble() < demand.participation) {
          values.add(new Value(demand.buyer, value(demand, common, random)));
        }
      }
    }
    return new Impression(unit.name, values);
  }

  private static double value(Demand demand, double common, SplittableRandom random) {
    if (demand.kind == Kind.FLAT) {
      return 1.3 * demand.scale;
    }
    double spike = demand.kind == Kind.RETARGETING && random.nextDouble() < 0.08 ? 9 : 1;
    return common + spike * 0.7 * demand.scale * Math.exp(0.8 * random.nextGaussian());
  }

  /**
   * What a buyer bids when it faces a floor, which is 0 for none. The bid may be under the floor.
   *
   * @param luck a standard normal number, for how far this bid strays
   */
  double bid(Value value, double floor, double luck) {
    if (!firstPrice()) {
      return rounded(value.amount);
    }
    Settings.Habits habits = settings.habits();
    double usual =
        value.amount * Math.min(1, (1 - value.buyer.shading) * Math.exp(habits.stray() * luck));
    if (floor == 0 || value.buyer.ignoresFloors) {
      return rounded(usual);
    }
    double bid = rounded(usual * (1 - habits.retreat()));
    return bid < floor && value.amount >= floor ? floor : bid;
  }

  private double rounded(double amount) {
    return Math.max(1, Math.rint(amount * ticks)) / ticks;
  }
}
