package dealsmith.core.design.offer;

import dealsmith.common.Ties;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.OpenFloor;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Waterfall;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * One ad unit's lines with their prices and the open floor, and what they do on some market.
 *
 * @param ifDeclines each holder's surplus if it declines, where the terms ask about that
 */
record Settled(
    UnitTerms terms, List<Purchase> lines, OpenFloor open, Map<Integer, Double> ifDeclines)
    implements Serializable {
  /** The share of its revenue that a plan is docked if signing does not pay for a signed buyer. */
  private static final double WANTED_PENALTY = 0.25;

  /** What it is docked for each unit that it takes from what such a buyer keeps in any case. */
  private static final double LEAST_PENALTY = 1000;

  double revenue() {
    return open.revenue() + lines.stream().mapToDouble(Purchase::payment).sum();
  }

  /** What signing gains a holder. */
  double lead(int advertiser) {
    return Purchase.surplusOf(advertiser, lines, terms.pricing().rule())
        - ifDeclines.getOrDefault(advertiser, 0.0);
  }

  /** What each new holder's lead exceeds its margin by. */
  DoubleStream spare() {
    return ifDeclines.keySet().stream()
        .filter(holder -> !terms.hasSigned(holder))
        .mapToDouble(
            holder -> lead(holder) - terms.all().margin() * Purchase.paymentBy(holder, lines));
  }

  /** How far the signed buyers fall short of what they are owed, in all. */
  double shortfall(ToDoubleFunction<UnitTerms.Owed> owed) {
    double missing =
        terms.owed().entrySet().stream()
            .mapToDouble(
                buyer ->
                    Math.max(
                        0,
                        owed.applyAsDouble(buyer.getValue()) * open.auctions()
                            - lead(buyer.getKey())))
            .sum();
    return missing > Ties.TOLERANCE * revenue() ? missing : 0;
  }

  /** The revenue of an auction, less the cost of each line and of wronging a signed buyer. */
  double score() {
    boolean wanting = shortfall(UnitTerms.Owed::wanted) > 0;
    double kept = 1 - terms.all().minGain() * lines.size() - (wanting ? WANTED_PENALTY : 0);
    return perAuction(revenue() * kept - LEAST_PENALTY * shortfall(UnitTerms.Owed::least));
  }

  double perAuction(double amount) {
    return amount / Math.max(1, open.auctions());
  }

  /** The other if it scores more, else this one. */
  Settled orBetter(Settled other) {
    return Ties.above(other.score(), score()) ? other : this;
  }

  /** The lines to settle again from: each new one with the share that it really takes. */
  List<Contract> drafts() {
    return lines.stream()
        .map(
            line ->
                terms.hasSigned(line.advertiser())
                    ? line.deal()
                    : new Contract(
                        line.advertiser(), line.deal().price(), line.impressions() / line.reach()))
        .toList();
  }

  long linesOf(int advertiser) {
    return lines.stream().filter(line -> line.advertiser() == advertiser).count();
  }

  Waterfall waterfall() {
    return new Waterfall(Purchase.deals(lines), terms.today().atLeast(open.floor()));
  }
}
