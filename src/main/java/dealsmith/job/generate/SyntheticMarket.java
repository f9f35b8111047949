package dealsmith.job.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * A synthetic ad market. Its ad units and buyers are fixed, and the seed only picks the auctions,
 * so two days or two seeds are draws from the same market.
 *
 * <p>Ad units differ in traffic and price. Advertisers take part less and less often down a long
 * tail. A value is a part common to the auction plus a private part. One advertiser in five
 * retargets, now and then bidding many times its usual price, and one in five always bids the same.
 * A bid is its value, less the shading.
 */
final class SyntheticMarket {
  private static final List<String> SLOTS =
      List.of(
          "home/top", "article/inline", "video/preroll", "article/side", "search/top", "footer");

  /** One bid of an auction. */
  public record Bid(String adUnit, String advertiser, double price) {}

  private enum Kind {
    ORDINARY,
    RETARGETING,
    FLAT
  }

  private record Buyer(String name, Kind kind, double participation, double scale) {}

  private record Unit(String name, double commonWeight, List<Buyer> buyers) {}

  private final List<Unit> units = new ArrayList<>();
  private final double[] traffic;
  private final double ticks;
  private final double shading;

  public SyntheticMarket(int adUnits, int advertisers, int decimals, double shading) {
    this.shading = shading;
    ticks = Math.pow(10, decimals);
    traffic = new double[adUnits];
    for (int u = 0; u < adUnits; u++) {
      traffic[u] = (u == 0 ? 0 : traffic[u - 1]) + Math.pow(u + 1, -0.6);
      units.add(unit(u, advertisers));
    }
  }

  private static Unit unit(int number, int advertisers) {
    Random cast = new Random(7919L * (number + 1));
    double price = 0.7 + 1.3 * cast.nextDouble();
    List<Buyer> buyers = new ArrayList<>();
    for (int rank = 0; rank < advertisers; rank++) {
      int id = (rank + 3 * number) % advertisers;
      Kind kind = id % 5 == 1 ? Kind.RETARGETING : id % 5 == 3 ? Kind.FLAT : Kind.ORDINARY;
      buyers.add(
          new Buyer(
              String.format(Locale.ROOT, "buyer-%02d", id + 1),
              kind,
              1.2 / (rank + 2),
              price * Math.exp(0.3 * cast.nextGaussian())));
    }
    String name =
        SLOTS.get(number % SLOTS.size())
            + (number < SLOTS.size() ? "" : "-" + (number / SLOTS.size() + 1));
    return new Unit(name, price * (0.1 + 0.25 * (number % 3)), buyers);
  }

  /** The bids of one auction: at least one, all in the same ad unit. */
  public List<Bid> auction(SplittableRandom random) {
    int found = Arrays.binarySearch(traffic, random.nextDouble() * traffic[traffic.length - 1]);
    Unit unit = units.get(found >= 0 ? found : -found - 1);
    double common = unit.commonWeight * Math.exp(0.7 * random.nextGaussian());
    List<Bid> bids = new ArrayList<>();
    while (bids.isEmpty()) {
      for (Buyer buyer : unit.buyers) {
        if (random.nextDouble() < buyer.participation) {
          bids.add(
              new Bid(
                  unit.name,
                  buyer.name,
                  Math.max(1, Math.rint((1 - shading) * value(buyer, common, random) * ticks))
                      / ticks));
        }
      }
    }
    return bids;
  }

  private static double value(Buyer buyer, double common, SplittableRandom random) {
    if (buyer.kind == Kind.FLAT) {
      return 1.3 * buyer.scale;
    }
    double spike = buyer.kind == Kind.RETARGETING && random.nextDouble() < 0.08 ? 9 : 1;
    return common + spike * 0.7 * buyer.scale * Math.exp(0.8 * random.nextGaussian());
  }
}
