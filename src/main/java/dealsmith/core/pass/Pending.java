package dealsmith.core.pass;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A result that waits for passes over the sample. Nothing runs concurrently: a step runs on the
 * calling thread, as soon as {@link PassScheduler} has the answer that it needs.
 */
public final class Pending<T> {
  private final List<Consumer<T>> waiting = new ArrayList<>();
  private @Nullable T result;

  Pending() {}

  /** A result that is there already. */
  public static <T> Pending<T> of(T result) {
    Pending<T> done = new Pending<>();
    done.complete(result);
    return done;
  }

  /** Starts one loop per item, to share their passes, and gathers the results in order. */
  public static <A, T> Pending<List<T>> each(Collection<A> items, Function<A, Pending<T>> start) {
    Iterator<Pending<T>> loops = items.stream().map(start).toList().iterator();
    List<T> results = new ArrayList<>();
    return iterate(
            results,
            sofar -> !loops.hasNext(),
            sofar -> loops.next().map(results::add).map(added -> sofar))
        .map(List::copyOf);
  }

  /** Done once all of these are, so that each can then be read with {@link #get}. */
  public static Pending<Boolean> all(Pending<?>... parts) {
    return each(List.of(parts), part -> part.map(result -> true)).map(results -> true);
  }

  /** A loop: from the start, take one step after another until the state says stop. */
  public static <S> Pending<S> iterate(S start, Predicate<S> stop, Function<S, Pending<S>> step) {
    Pending<S> end = new Pending<>();
    end.advance(start, stop, step);
    return end;
  }

  private void advance(T from, Predicate<T> stop, Function<T, Pending<T>> step) {
    T state = from;
    while (!stop.test(state)) {
      Pending<T> next = step.apply(state);
      if (next.result == null) {
        next.waiting.add(reached -> advance(reached, stop, step));
        return;
      }
      state = next.result;
    }
    complete(state);
  }

  /** What a function makes of this result. */
  public <R> Pending<R> map(Function<? super T, ? extends R> function) {
    return then(value -> of(function.apply(value)));
  }

  /** Further passes, which depend on this result. */
  public <R> Pending<R> then(Function<? super T, Pending<R>> next) {
    Pending<R> last = new Pending<>();
    onResult(value -> next.apply(value).onResult(last::complete));
    return last;
  }

  /** What a function makes of this result and another, whose passes it shares. */
  public <U, R> Pending<R> and(
      Pending<U> other, BiFunction<? super T, ? super U, ? extends R> both) {
    return then(mine -> other.map(theirs -> both.apply(mine, theirs)));
  }

  /** The result, which has to be there. */
  public T get() {
    return requireNonNull(result, "A result was read before its pass had run");
  }

  boolean isDone() {
    return result != null;
  }

  void complete(T value) {
    result = value;
    waiting.forEach(next -> next.accept(value));
    waiting.clear();
  }

  private void onResult(Consumer<T> next) {
    if (result == null) {
      waiting.add(next);
    } else {
      next.accept(result);
    }
  }
}
