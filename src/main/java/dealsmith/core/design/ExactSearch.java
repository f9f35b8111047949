package dealsmith.core.design;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paper's recursion (1), memoised. What remains depends only on who has had a deal and at what
 * threshold, not on their order, so a state is one digit per buyer: 0 for no deal yet, else the
 * number of its levels taken.
 */
public final class ExactSearch {
  /** The most states that the memo may hold. */
  public static final long MAX_STATES = 4_000_000;

  /** The most states times bids, which bounds the time to some seconds. */
  public static final long MAX_WORK = 500_000_000;

  private final AuctionBlock block;
  private final int[] strides;
  private final double[] revenues;
  private final @Nullable Threshold[] choices;
  private final int[] successors;

  private ExactSearch(AuctionBlock block) {
    this.block = block;
    strides = new int[block.buyers() + 1];
    strides[0] = 1;
    for (int a = 0; a < block.buyers(); a++) {
      strides[a + 1] = strides[a] * (block.column(a).runs() + 1);
    }
    revenues = new double[strides[block.buyers()]];
    choices = new Threshold[revenues.length];
    successors = new int[revenues.length];
    Arrays.fill(revenues, -1);
  }

  /** Whether a block is small enough. */
  public static boolean fits(AuctionBlock block) {
    double states = 1;
    for (int a = 0; a < block.buyers(); a++) {
      states *= block.column(a).runs() + 1;
    }
    return states <= MAX_STATES && states * (block.bids() + block.auctions()) <= MAX_WORK;
  }

  /** An optimal list of deals, for a market of one block that {@link #fits}. */
  static Pending<Ledger> design(Market market) {
    return market.search(ExactSearch::best).then(best -> Sale.atMeanValues(market, best));
  }

  private static List<Threshold> best(AuctionBlock block) {
    ExactSearch search = new ExactSearch(block);
    search.solve(0, new boolean[block.auctions()]);
    List<Threshold> thresholds = new ArrayList<>();
    for (int state = 0; search.choices[state] != null; state = search.successors[state]) {
      thresholds.add(search.choices[state]);
    }
    return List.copyOf(thresholds);
  }

  private double solve(int state, boolean[] sold) {
    if (revenues[state] >= 0) {
      return revenues[state];
    }
    double best = 0;
    for (int a = 0; a < block.buyers(); a++) {
      if (state % strides[a + 1] >= strides[a]) {
        continue;
      }
      BidColumn column = block.column(a);
      boolean[] after = sold.clone();
      double value = 0;
      for (int run = 0; run < column.runs(); run++) {
        boolean took = false;
        for (int bid = column.start(run); bid < column.start(run + 1); bid++) {
          if (!after[column.auction(bid)]) {
            after[column.auction(bid)] = true;
            value += column.amount(bid);
            took = true;
          }
        }
        int next = state + (run + 1) * strides[a];
        double total = took ? value + solve(next, after) : 0;
        if (Ties.above(total, best)) {
          best = total;
          choices[state] = Threshold.from(a, column.level(run));
          successors[state] = next;
        }
      }
    }
    revenues[state] = best;
    return best;
  }
}
