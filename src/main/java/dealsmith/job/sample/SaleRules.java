package dealsmith.job.sample;

import dealsmith.io.input.vendor.Marks;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * What only the whole log can say about the meaning of a row's marks.
 *
 * @param tellsWins whether any auction is expected to name its winner. If not, a row that did not
 *     win says nothing
 * @param fixedDeals by ad unit, the ids of the deals that turned out to be committed
 */
record SaleRules(boolean tellsWins, Map<String, Set<String>> fixedDeals) implements Serializable {
  /** A deal has a fixed price if at least this many wins all paid the same. */
  static final int MANY_WINS = 6;

  /**
   * These rules with the committed deals that the sales of each ad unit show. A deal is judged on
   * each ad unit, where it may have a price of its own, and on all together. A deal is also
   * committed if the vendor's reader found that any one of its bids is.
   */
  SaleRules inferring(Map<String, Sales> salesByAdUnit) {
    Map<String, Sales.Sums> everywhere = new HashMap<>();
    salesByAdUnit.values().forEach(sales -> sumByDeal(sales, everywhere));
    Map<String, Set<String>> fixed = new HashMap<>();
    salesByAdUnit.forEach(
        (adUnit, sales) -> {
          Map<String, Sales.Sums> here = new HashMap<>();
          sumByDeal(sales, here);
          Set<String> deals = new HashSet<>();
          for (RowKind kind : sales.byTerms().keySet()) {
            String deal = kind.deal();
            if (deal != null
                && isOpenToInference(kind)
                && (kind.is(Marks.COMMITTED) || isFixed(deal, here) || isFixed(deal, everywhere))) {
              deals.add(deal);
            }
          }
          if (!deals.isEmpty()) {
            fixed.put(adUnit, deals);
          }
        });
    return new SaleRules(tellsWins, fixed);
  }

  private static void sumByDeal(Sales sales, Map<String, Sales.Sums> into) {
    sales
        .byTerms()
        .forEach(
            (kind, sums) -> {
              if (kind.deal() != null && isOpenToInference(kind)) {
                into.merge(kind.deal(), sums, Sales.Sums::plus);
              }
            });
  }

  private static boolean isOpenToInference(RowKind kind) {
    return !kind.is(Marks.TERMS_STATED | Marks.OWN);
  }

  private static boolean isFixed(String deal, Map<String, Sales.Sums> byDeal) {
    Sales.Sums sums = byDeal.getOrDefault(deal, Sales.Sums.NONE);
    return sums.wins() >= MANY_WINS && sums.onePrice();
  }

  /** A kind of row on an ad unit, with the marks that it has under these rules. */
  RowKind apply(String adUnit, RowKind kind) {
    boolean fixed =
        kind.deal() != null
            && isOpenToInference(kind)
            && fixedDeals.getOrDefault(adUnit, Set.of()).contains(kind.deal());
    int marks = kind.marks() | Marks.when(fixed, Marks.COMMITTED);
    return new RowKind(
        kind.buyer(),
        kind.deal(),
        tellsWins ? marks : marks & ~(Marks.LOST | Marks.UNSOLD),
        kind.arm());
  }
}
