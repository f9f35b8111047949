package dealsmith.core.pass;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;

/**
 * Lets many loops share their passes.
 *
 * <p>A mechanism is written for one market, as a chain of futures, and runs on the calling thread.
 * Asking only queues a question. {@link #await} sends all that are queued, for every ad unit and
 * mechanism, as one pass, and hands back the answers, upon which each loop queues its next. So the
 * number of passes is that of the longest loop. Searches wait until nothing else is queued, and
 * then run side by side.
 */
public final class PassScheduler {
  private final Pass pass;
  private final List<Waiting<?>> sums = new ArrayList<>();
  private final List<Waiting<?>> searches = new ArrayList<>();

  private record Waiting<R>(Aggregation<?, R> aggregation, CompletableFuture<R> answer) {
    @SuppressWarnings("unchecked") // A pass answers each question with that question's type.
    void complete(Object value) {
      answer.complete((R) value);
    }
  }

  public PassScheduler(Pass pass) {
    this.pass = pass;
  }

  boolean isInMemory() {
    return pass instanceof MemoryPass;
  }

  <R> CompletableFuture<R> ask(Aggregation<?, R> aggregation) {
    Waiting<R> waiting = new Waiting<>(aggregation, new CompletableFuture<>());
    (aggregation.search() ? searches : sums).add(waiting);
    return waiting.answer;
  }

  /** Runs passes until the result is there. */
  public <T> T await(CompletableFuture<T> result) {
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
    try {
      return result.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Starts one loop per item, to run in step, and gathers their results in order. */
  public static <A, T> CompletableFuture<List<T>> each(
      Collection<A> items, Function<A, CompletableFuture<T>> start) {
    List<CompletableFuture<T>> loops = items.stream().map(start).toList();
    return CompletableFuture.allOf(loops.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> loops.stream().map(CompletableFuture::join).toList());
  }
}
