package dealsmith.core.pass;

import dealsmith.core.market.AuctionBlock;
import java.util.List;

/** A pass over blocks held in this process: for each market, its blocks in order. */
public record MemoryPass(List<List<AuctionBlock>> markets) implements Pass {
  @Override
  public List<?> answer(List<Aggregation<?, ?>> aggregations) {
    return aggregations.stream().map(q -> q.answer(markets.get(q.market()))).toList();
  }
}
