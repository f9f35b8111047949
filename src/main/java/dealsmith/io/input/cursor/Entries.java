package dealsmith.io.input.cursor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values that a {@link Column}'s ids stand for: a dictionary, or the values of one page or
 * batch. Id 0 stands for null. An entry never changes, so what is worked out from it holds for as
 * long as a column has this same object.
 */
public interface Entries {
  /** One more than the highest id. */
  int size();

  /** An entry's {@link Cell#value}. It is never asked of id 0. */
  @Nullable Object value(int id);

  /** An entry's {@link Cell#number}. Formats override this only to be faster. */
  default double number(int id) {
    return Cell.numberOf(value(id));
  }

  /**
   * An entry's {@link Cell#hash} if its bytes give that without a string, else {@link Cell#NO_ID}.
   */
  default long quickHash(int id, long seed) {
    return Cell.NO_ID;
  }

  /** Entries that are a list's elements, the first of which is for id 0. The list may grow. */
  static Entries of(List<? extends @Nullable Object> values) {
    return new Entries() {
      @Override
      public int size() {
        return values.size();
      }

      @Override
      public @Nullable Object value(int id) {
        return values.get(id);
      }
    };
  }
}
