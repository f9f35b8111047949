package dealsmith.market;

import java.util.List;

/** A pass over blocks held in this process: for each market, its blocks in order. */
public record MemoryPass(List<List<Block>> markets) implements Pass {
  @Override
  public List<?> answer(List<Question<?, ?>> questions) {
    return questions.stream().map(q -> q.answer(markets.get(q.market()))).toList();
  }
}
