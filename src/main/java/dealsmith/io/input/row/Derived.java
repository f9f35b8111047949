package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.Entries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A column that a rule works out from others. The rule runs once for each combination of their
 * values, and every other row with that combination costs a look-up by ids.
 *
 * <p>Each input's entries get codes that last from one dictionary to the next. The first two codes
 * are numbered as a pair, that number with the third code, and so on.
 */
final class Derived<T> {
  /** Past this many codes or combinations, all are forgotten, so that memory stays bounded. */
  private static final int MOST_REMEMBERED = 1 << 18;

  /** Its ids are places in {@link #results}. */
  final Column column;

  private final Batch batch;
  private final Supplier<@Nullable T> rule;
  private final List<Input> inputs;
  private final int[] codes = new int[Batch.MAX_ROWS];
  private final Map<T, Integer> places = new HashMap<>();
  private List<@Nullable T> results = new ArrayList<>();

  /** By combination, one more than the place of its result, or 0 until the rule has run. */
  private int[] resultOf = new int[0];

  /** For a rule that reads the batch's current row, and only in the given columns. */
  Derived(Batch batch, List<Column> from, Supplier<@Nullable T> rule) {
    this.batch = batch;
    this.rule = rule;
    List<Column> present =
        from.stream().filter(input -> input != Column.ABSENT).distinct().toList();
    // A lone input, such as a time, may have many values and few results, so it is coded by result.
    inputs =
        present.stream()
            .map(input -> new Input(input, present.size() == 1 ? rule::get : input::value))
            .toList();
    column = new Column(batch);
    forget();
  }

  /** The rule's distinct results, after a null. Another list means that the ids start anew. */
  List<@Nullable T> results() {
    return results;
  }

  private void forget() {
    results = new ArrayList<>();
    results.add(null);
    column.use(Entries.of(results));
    places.clear();
    inputs.forEach(Input::forget);

    resultOf = new int[0];
  }

  /** Fills the column for a new batch of so many rows. */
  void update(int size) {
    if (inputs.stream().anyMatch(input -> input.remembered() > MOST_REMEMBERED)) {
      forget();
    }
    int[] ids = column.ids;
    if (inputs.isEmpty()) {
      Arrays.fill(ids, 0, size, 0);
    } else {
      inputs.get(0).code(ids, size);
    }
    for (int i = 1; i < inputs.size(); i++) {
      inputs.get(i).code(codes, size);
      inputs
          .get(i)
          .pairs
          .number(ids, inputs.get(i - 1).remembered(), codes, inputs.get(i).codeOfKey.size(), size);
    }
    int highest = inputs.isEmpty() ? 0 : inputs.get(inputs.size() - 1).remembered();
    if (resultOf.length <= highest) {
      resultOf = Arrays.copyOf(resultOf, 2 * highest + 1);
    }
    for (int row = lookUp(resultOf, ids, ids, 0, size);
        row < size;
        row = lookUp(resultOf, ids, ids, row, size)) {
      run(row, ids[row]);
    }
  }

  /**
   * Gives rows one less than what a table holds for their ids, up to the first for which it holds
   * 0, and says which that is. Java makes a loop twice as fast if it never calls out.
   */
  private static int lookUp(int[] table, int[] ids, int[] into, int from, int size) {
    for (int row = from; row < size; row++) {
      int found = table[ids[row]];
      if (found == 0) {
        return row;
      }
      into[row] = found - 1;
    }
    return size;
  }

  private void run(int row, int combination) {
    batch.row = row;
    T result = rule.get();
    resultOf[combination] =
        1
            + (result == null
                ? 0
                : places.computeIfAbsent(
                    result,
                    first -> {
                      results.add(first);
                      return results.size() - 1;
                    }));
  }

  private final class Input {
    private final Column source;
    private final Supplier<@Nullable Object> key;
    private final Map<Object, Integer> codeOfKey = new HashMap<>();
    private @Nullable Entries entries;

    /** Numbers each code together with the combination of the inputs before this one. */
    private PairNumbers pairs = new PairNumbers();

    /** By id, one more than the entry's code, or 0 until it is met. The code of null is 0. */
    private int[] codeOfEntry = new int[0];

    Input(Column source, Supplier<@Nullable Object> key) {
      this.source = source;
      this.key = key;
    }

    void forget() {
      codeOfKey.clear();
      entries = null;
      pairs = new PairNumbers();
    }

    /** The highest code or number of a pair so far. */
    int remembered() {
      return Math.max(codeOfKey.size(), pairs.size());
    }

    /** Gives each row the code of its value. */
    void code(int[] into, int size) {
      if (entries != source.entries()) {
        entries = source.entries();
        codeOfEntry = new int[entries.size()];
      } else if (codeOfEntry.length < source.entries().size()) {
        codeOfEntry = Arrays.copyOf(codeOfEntry, 2 * source.entries().size());
      }
      int[] ids = source.ids;
      for (int row = lookUp(codeOfEntry, ids, into, 0, size);
          row < size;
          row = lookUp(codeOfEntry, ids, into, row, size)) {
        learn(row);
      }
    }

    private void learn(int row) {
      batch.row = row;
      Object value = key.get();
      codeOfEntry[source.ids[row]] =
          1 + (value == null ? 0 : codeOfKey.computeIfAbsent(value, first -> codeOfKey.size() + 1));
    }
  }
}
