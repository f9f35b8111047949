package dealsmith.io.input.row;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.GatheredValues;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class DerivedTest {
  /**
   * Each batch has dictionaries of its own, with nulls. So many values come that all are forgotten
   * more than once.
   */
  @Test
  void everyRowGetsTheRulesResultAndACombinationIsWorkedOutOnce() throws IOException {
    for (int values : new int[] {6, 2000}) {
      SplittableRandom random = new SplittableRandom(values);
      Batch batch =
          new Batch(3) {
            @Override
            public int next() {
              for (Column column : columns()) {
                GatheredValues entries = new GatheredValues();
                Arrays.setAll(
                    column.ids,
                    row -> entries.add(random.nextInt(4) == 0 ? null : random.nextInt(values)));
                column.use(entries);
              }
              return MAX_ROWS;
            }
          };
      Supplier<String> rule =
          () ->
              batch.columns().get(0).value()
                  + " "
                  + batch.columns().get(1).value()
                  + " "
                  + batch.columns().get(2).value();
      int[] runs = new int[1];
      Derived<String> derived =
          new Derived<>(
              batch,
              batch.columns(),
              () -> {
                runs[0]++;
                return rule.get();
              });
      long wrong = 0;
      for (int round = 0; round < 150; round++) {
        derived.update(batch.next());
        for (batch.row = 0; batch.row < Batch.MAX_ROWS; batch.row++) {
          wrong += rule.get().equals(derived.column.value()) ? 0 : 1;
        }
      }
      assertThat(wrong).isZero();
      assertThat(values == 6 ? runs[0] == 7 * 7 * 7 : derived.results().size() < runs[0] / 2)
          .isTrue();
    }
  }
}
