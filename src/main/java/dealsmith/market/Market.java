package dealsmith.market;

import dealsmith.market.Question.Merge;
import dealsmith.market.Question.Step;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A handle on some sampled auctions of one ad unit, wherever their blocks are.
 *
 * @param id the market's number in the pass behind {@code rounds}
 * @param advertisers the number of top advertisers
 * @param blocks how many blocks it has; the first is a random subsample of bounded size
 */
public record Market(Rounds rounds, int id, int advertisers, int blocks) {
  /** A market of blocks held in this process. */
  public static Market inMemory(List<Block> blocks) {
    return new Market(
        new Rounds(new MemoryPass(List.of(blocks))), 0, blocks.get(0).advertisers(), blocks.size());
  }

  /** Sums all blocks in the next pass. */
  public <S, R> CompletableFuture<R> ask(Step<Block, S> sum, Merge<S> merge, Step<S, R> read) {
    return rounds.ask(new Question<>(id, false, sum, merge, read));
  }

  /** Runs a long computation on the subsample, in one task. */
  public <R> CompletableFuture<R> search(Step<Block, R> search) {
    return rounds.ask(new Question<R, R>(id, true, search, (first, none) -> first, found -> found));
  }

  /** Runs a loop of many passes. Where one task sees the whole market, they need no round trips. */
  public <R> CompletableFuture<R> loop(Step<Market, CompletableFuture<R>> loop) {
    if (blocks > 1 || rounds.isInMemory()) {
      return loop.apply(this);
    }
    return ask(
        block -> inMemory(List.of(block)).await(loop), (only, none) -> only, (R result) -> result);
  }

  /** Runs a loop on this market alone, to its end. */
  public <R> R await(Step<Market, CompletableFuture<R>> loop) {
    return rounds.await(loop.apply(this));
  }
}
