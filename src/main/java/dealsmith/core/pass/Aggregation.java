package dealsmith.core.pass;

import dealsmith.core.market.AuctionBlock;
import java.io.Serializable;
import java.util.List;

/**
 * Something to learn from a market in one pass. Each task sums the blocks that it holds, the sums
 * are merged in any order, and only what {@code read} makes of them goes back to the caller.
 *
 * @param search whether this is a long computation on the market's first block alone
 */
public record Aggregation<S, R>(
    int market, boolean search, Step<List<AuctionBlock>, S> sum, Merge<S> merge, Step<S, R> read)
    implements Serializable {

  /** A function that can travel to where the blocks are. */
  @FunctionalInterface
  public interface Step<A, B> extends Serializable {
    B apply(A input);
  }

  /** Adds two sums; it may reuse the first. */
  @FunctionalInterface
  public interface Merge<S> extends Serializable {
    S apply(S left, S right);
  }

  /** The answer, given all of the market's blocks in order. */
  public R answer(List<AuctionBlock> blocks) {
    return read.apply(sum.apply(blocks));
  }
}
