package dealsmith.core.pass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PendingTest {
  /** The markets that each pass was asked about. It answers with a market's number. */
  private final List<List<Integer>> passes = new ArrayList<>();

  private final PassScheduler scheduler =
      new PassScheduler(
          questions -> {
            List<Integer> markets = questions.stream().map(Aggregation::market).toList();
            passes.add(markets);
            return markets;
          });

  private Pending<Integer> ask(int market) {
    return new Market(scheduler, market, 1, 1).ask(block -> 0, Integer::sum, sum -> sum);
  }

  @Test
  void aStepThatNeedsAnAnswerWaitsForItsPass() {
    Pending<String> result = ask(2).then(two -> ask(two + 1)).map(three -> "got " + three);
    assertThatThrownBy(result::get).hasMessageContaining("before its pass");
    assertThat(scheduler.await(result)).isEqualTo("got 3");
    assertThat(passes).containsExactly(List.of(2), List.of(3));
  }

  @Test
  void loopsSharePassesAndKeepTheirOrderWhicheverEndsFirst() {
    Pending<List<Integer>> totals =
        Pending.each(
            List.of(2, 7, 3),
            step ->
                Pending.iterate(
                    0, total -> total >= 5, total -> ask(step).map(more -> total + more)));
    assertThat(scheduler.await(totals)).containsExactly(6, 7, 6);
    assertThat(passes).containsExactly(List.of(2, 7, 3), List.of(2, 3), List.of(2));
  }

  @Test
  void aResultIsAskedForOnceHoweverManyUseIt() {
    Pending<Integer> five = ask(5);
    Pending<Integer> difference = five.and(ask(3), (a, b) -> a - b);
    Pending<Integer> square = five.map(a -> a * a);
    scheduler.await(Pending.all(difference, square));
    assertThat(List.of(difference.get(), square.get(), five.map(a -> -a).get()))
        .containsExactly(2, 25, -5);
    assertThat(passes).containsExactly(List.of(5, 3));
  }

  @Test
  void aLoopWithNothingToDoNeedsNoPass() {
    assertThat(scheduler.await(Pending.iterate(4, n -> true, this::ask))).isEqualTo(4);
    assertThat(scheduler.await(Pending.each(List.<Integer>of(), this::ask))).isEmpty();
    assertThat(passes).isEmpty();
  }

  @Test
  void longLoopsDoNotGrowTheStack() {
    assertThat(Pending.iterate(0, n -> n == 100_000, n -> Pending.of(n + 1)).get())
        .isEqualTo(100_000);
    assertThat(scheduler.await(Pending.iterate(0, n -> n == 100_000, n -> ask(n + 1))))
        .isEqualTo(100_000);
  }

  @Test
  void searchesWaitUntilNoSumIsQueued() {
    Pending<Integer> search = new Market(scheduler, 9, 1, 1).search(block -> 0);
    scheduler.await(Pending.all(search, ask(1).then(one -> ask(2))));
    assertThat(passes).containsExactly(List.of(1), List.of(2), List.of(9));
  }

  @Test
  void aResultThatNoPassWillGiveIsAnErrorAndNoHang() {
    assertThatThrownBy(() -> scheduler.await(new Pending<Integer>()))
        .isInstanceOf(IllegalStateException.class);
  }
}
