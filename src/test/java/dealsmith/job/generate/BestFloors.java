package dealsmith.job.generate;

import dealsmith.core.policy.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * The floors of a publisher that knows every value and every buyer's habits: one for each buyer on
 * each ad unit. Each buyer in turn gets the floor that earns most, until none moves. It uses none
 * of the product's searches.
 */
final class BestFloors {
  private static final int CANDIDATES = 60;
  private static final int ROUNDS = 3;

  private record Seat(int auction, SyntheticMarket.Value value, double luck) {}

  private BestFloors() {}

  /** The seed decides how far each bid strays. */
  static Map<String, Policy.Floors> of(
      SyntheticMarket market, List<SyntheticMarket.Impression> impressions, long seed) {
    SplittableRandom luck = new SplittableRandom(seed);
    Map<String, List<List<Seat>>> byAdUnit = new TreeMap<>();
    for (SyntheticMarket.Impression impression : impressions) {

      List<List<Seat>> auctions =
          byAdUnit.computeIfAbsent(impression.adUnit(), name -> new ArrayList<>());
      auctions.add(
          impression.values().stream()
              .map(value -> new Seat(auctions.size(), value, luck.nextGaussian()))
              .toList());
    }
    Map<String, Policy.Floors> floors = new TreeMap<>();
    byAdUnit.forEach(
        (adUnit, auctions) -> floors.put(adUnit, new Policy.Floors(tune(market, auctions), 0)));
    return floors;
  }

  private static Map<String, Double> tune(SyntheticMarket market, List<List<Seat>> auctions) {
    Map<String, List<Seat>> seats = new TreeMap<>();
    double[][] bids = new double[auctions.size()][];
    for (List<Seat> auction : auctions) {
      auction.forEach(
          seat ->
              seats
                  .computeIfAbsent(seat.value.buyer().name(), name -> new ArrayList<>())
                  .add(seat));
      bids[auction.get(0).auction] =
          auction.stream().mapToDouble(seat -> bid(market, seat, 0)).toArray();
    }
    Map<String, Double> floors = new TreeMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      seats.forEach(
          (buyer, own) -> {
            int[] places =
                own.stream().mapToInt(seat -> auctions.get(seat.auction).indexOf(seat)).toArray();
            double[] rivals = new double[own.size()];
            for (int i = 0; i < rivals.length; i++) {
              bids[own.get(i).auction][places[i]] = 0;
              rivals[i] = Arrays.stream(bids[own.get(i).auction]).max().orElseThrow();
            }
            double floor = best(market, own, rivals);
            floors.put(buyer, floor);
            for (int i = 0; i < rivals.length; i++) {
              bids[own.get(i).auction][places[i]] = bid(market, own.get(i), floor);
            }
          });
    }
    return floors;
  }

  private static double best(SyntheticMarket market, List<Seat> own, double[] rivals) {
    double[] values = own.stream().mapToDouble(seat -> seat.value.amount()).sorted().toArray();
    double[] usual = own.stream().mapToDouble(seat -> bid(market, seat, 0)).toArray();
    double[] worth =
        own.stream()
            .mapToDouble(seat -> seat.value.buyer().ignoresFloors() ? 0 : seat.value.amount())
            .toArray();
    double best = 0;
    double most = 0;
    for (int i = -1; i < CANDIDATES; i++) {
      double floor = i < 0 ? 0 : Math.floor(100 * values[i * values.length / CANDIDATES]) / 100;
      double revenue = 0;
      for (int seat = 0; seat < rivals.length; seat++) {
        double bid = usual[seat] >= floor ? usual[seat] : worth[seat] >= floor ? floor : 0;
        revenue += bid > rivals[seat] ? bid : rivals[seat];
      }
      if (revenue > most) {
        most = revenue;
        best = floor;
      }
    }
    return best;
  }

  private static double bid(SyntheticMarket market, Seat seat, double floor) {
    double bid = market.bid(seat.value, floor, seat.luck);
    return bid >= floor ? bid : 0;
  }
}
