package dealsmith.core.pass;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.pass.Aggregation.Merge;
import dealsmith.core.pass.Aggregation.Step;
import java.util.List;

/**
 * A handle on some sampled auctions of one ad unit, wherever their blocks are.
 *
 * @param id the market's number in the pass behind {@code scheduler}
 * @param buyers the number of top buyers
 * @param blocks how many blocks it has; the first is a random subsample of bounded size
 */
public record Market(PassScheduler scheduler, int id, int buyers, int blocks) {
  /** A market of blocks held in this process. */
  public static Market inMemory(List<AuctionBlock> blocks) {
    return new Market(
        new PassScheduler(new MemoryPass(List.of(blocks))),
        0,
        blocks.get(0).buyers(),
        blocks.size());
  }

  /** Sums all blocks in the next pass. */
  public <S, R> Pending<R> ask(Step<AuctionBlock, S> sum, Merge<S> merge, Step<S, R> read) {
    return scheduler.ask(
        new Aggregation<>(
            id,
            false,
            held -> held.stream().map(sum::apply).reduce(merge::apply).orElseThrow(),
            merge,
            read));
  }

  /** Runs a long computation on the subsample, in one task. */
  public <R> Pending<R> search(Step<AuctionBlock, R> search) {
    return scheduler.ask(
        new Aggregation<R, R>(
            id, true, held -> search.apply(held.get(0)), (first, none) -> first, found -> found));
  }

  /** Runs a loop of many passes. Where one task sees the whole market, they need no round trips. */
  public <R> Pending<R> loop(Step<Market, Pending<R>> loop) {
    return scheduler.inOneTask(id)
        ? scheduler.ask(
            new Aggregation<R, R>(
                id,
                false,
                held -> inMemory(held).await(loop),
                (only, none) -> only,
                result -> result))
        : loop.apply(this);
  }

  /** Runs a loop on this market alone, to its end. */
  public <R> R await(Step<Market, Pending<R>> loop) {
    return scheduler.await(loop.apply(this));
  }
}
