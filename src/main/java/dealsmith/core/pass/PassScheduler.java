package dealsmith.core.pass;

import java.util.ArrayList;
import java.util.List;

/**
 * Lets many loops share their passes.
 *
 * <p>A mechanism is written for one market, as a chain of {@link Pending} results. Asking only
 * queues a question. {@link #await} sends all that are queued, for every ad unit and mechanism, as
 * one pass, and hands back the answers, upon which each loop queues its next. So the number of
 * passes is that of the longest loop. Searches wait until nothing else is queued, and then run side
 * by side.
 */
public final class PassScheduler {
  private final Pass pass;
  private final List<Waiting<?>> sums = new ArrayList<>();
  private final List<Waiting<?>> searches = new ArrayList<>();

  private record Waiting<R>(Aggregation<?, R> aggregation, Pending<R> answer) {
    @SuppressWarnings("unchecked") // A pass answers each question with that question's type.
    void complete(Object value) {
      answer.complete((R) value);
    }
  }

  public PassScheduler(Pass pass) {
    this.pass = pass;
  }

  boolean inOneTask(int market) {
    return pass.inOneTask(market);
  }

  <R> Pending<R> ask(Aggregation<?, R> aggregation) {
    Waiting<R> waiting = new Waiting<>(aggregation, new Pending<>());
    (aggregation.search() ? searches : sums).add(waiting);
    return waiting.answer;
  }

  /** Runs passes until the result is there. */
  public <T> T await(Pending<T> result) {
    while (!result.isDone()) {
      List<Waiting<?>> queue = sums.isEmpty() ? searches : sums;
      if (queue.isEmpty()) {
        throw new IllegalStateException("A result waits for a question that nobody asked");
      }
      List<Waiting<?>> round = List.copyOf(queue);
      queue.clear();
      List<?> answers =
          pass.answer(round.stream().<Aggregation<?, ?>>map(Waiting::aggregation).toList());
      for (int i = 0; i < round.size(); i++) {
        round.get(i).complete(answers.get(i));
      }
    }
    return result.get();
  }
}
