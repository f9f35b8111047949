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
 * <p>Each input's entries get codes that last from one dictionary to the next. Combinations are the
 * nodes of a tree, with a step from the root for each input that is not null.
 */
final class Derived<T> {
  /** Past this many codes or combinations, all are forgotten, so that memory stays bounded. */
  private static final int MOST_REMEMBERED = 1 << 18;

  /** Its ids are places in {@link #results}. */
  final Column column;

  private final Batch batch;
  private final Supplier<@Nullable T> rule;
  private final List<Input> inputs;
  private final Map<T, Integer> places = new HashMap<>();
  private List<@Nullable T> results = new ArrayList<>();
  private int codes;
  private int nodes;

  /** An open hash table from a node and a code, as one number, to the node that follows. */
  private long[] steps = new long[0];

  private int[] targets = new int[0];

  /** By node, one more than the place of its result, or 0 until the rule has run. */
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

  /** The result for the batch's current row. */
  @Nullable T get() {
    return results.get(column.ids[batch.row]);
  }

  private void forget() {
    results = new ArrayList<>();
    results.add(null);
    column.use(Entries.of(results));
    places.clear();
    inputs.forEach(Input::forget);
    codes = 0;
    nodes = 1;
    steps = new long[64];
    targets = new int[steps.length];
    resultOf = new int[steps.length];
  }

  /** Fills the column for a new batch of so many rows. */
  void update(int size) {
    if (codes + nodes > MOST_REMEMBERED) {
      forget();
    }
    int[] ids = column.ids;
    Arrays.fill(ids, 0, size, 0);
    for (Input input : inputs) {
      follow(input, ids, size);
    }
    for (int row = 0; row < size; row++) {
      int known = resultOf[ids[row]];
      ids[row] = (known != 0 ? known : run(row, ids[row])) - 1;
    }
  }

  private void follow(Input input, int[] node, int size) {
    int[] ids = input.source.ids;
    int[] known = input.codeOfEntry();
    for (int row = 0; row < size; row++) {
      int code = known[ids[row]];
      code = (code != 0 ? code : input.learn(row)) - 1;
      if (code != 0) {
        long step = ((long) node[row] << Integer.SIZE) | code;
        int slot = slot(step);
        node[row] = steps[slot] == step ? targets[slot] : find(step);
      }
    }
  }

  private int slot(long step) {
    return (int) ((step * 0x9e3779b97f4a7c15L) >>> Long.numberOfLeadingZeros(steps.length - 1L));
  }

  private int free(long step) {
    int slot = slot(step);
    while (steps[slot] != step && steps[slot] != 0) {
      slot = (slot + 1) & (steps.length - 1);
    }
    return slot;
  }

  /** The node that a step leads to, which may be new. */
  private int find(long step) {
    int slot = free(step);
    if (steps[slot] == step) {
      return targets[slot];
    }
    steps[slot] = step;
    targets[slot] = nodes++;
    if (4 * nodes > steps.length) {
      grow();
    }
    return nodes - 1;
  }

  private void grow() {
    long[] oldSteps = steps;
    int[] oldTargets = targets;
    steps = new long[2 * oldSteps.length];
    targets = new int[steps.length];
    resultOf = Arrays.copyOf(resultOf, steps.length / 2);
    for (int old = 0; old < oldSteps.length; old++) {
      if (oldSteps[old] != 0) {
        int slot = free(oldSteps[old]);
        steps[slot] = oldSteps[old];
        targets[slot] = oldTargets[old];
      }
    }
  }

  private int run(int row, int node) {
    batch.row = row;
    T result = rule.get();
    resultOf[node] =
        1
            + (result == null
                ? 0
                : places.computeIfAbsent(
                    result,
                    first -> {
                      results.add(first);
                      return results.size() - 1;
                    }));
    return resultOf[node];
  }

  private final class Input {
    final Column source;
    private final Supplier<@Nullable Object> key;
    private final Map<Object, Integer> codeOfKey = new HashMap<>();
    private @Nullable Entries entries;

    /** By id, one more than the entry's code, or 0 until it is met. The code of null is 0. */
    private int[] codeOfEntry = new int[0];

    Input(Column source, Supplier<@Nullable Object> key) {
      this.source = source;
      this.key = key;
    }

    void forget() {
      codeOfKey.clear();
      entries = null;
    }

    int[] codeOfEntry() {
      if (entries != source.entries()) {
        entries = source.entries();
        codeOfEntry = new int[entries.size()];
      } else if (codeOfEntry.length < source.entries().size()) {
        codeOfEntry = Arrays.copyOf(codeOfEntry, 2 * source.entries().size());
      }
      return codeOfEntry;
    }

    int learn(int row) {
      batch.row = row;
      Object value = key.get();
      int code = 1 + (value == null ? 0 : codeOfKey.computeIfAbsent(value, first -> ++codes));
      codeOfEntry[source.ids[row]] = code;
      return code;
    }
  }
}
