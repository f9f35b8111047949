package dealsmith.common;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small operations on immutable lists. */
public final class Lists {
  private Lists() {}

  /** The numbers from 0 up to, but not including, a count. */
  public static List<Integer> numbers(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  /** The items of one list, and then those of another. */
  public static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** A copy with one item replaced. */
  public static <T> List<T> replaced(List<T> list, int place, T item) {
    return inserted(removed(list, place), place, item);
  }

  /** A copy with one more item at the end. */
  public static <T> List<T> plus(List<T> list, T item) {
    return inserted(list, list.size(), item);
  }

  /** A copy with one more item at the given place. */
  public static <T> List<T> inserted(List<T> list, int place, T item) {
    List<T> longer = new ArrayList<>(list);
    longer.add(place, item);
    return List.copyOf(longer);
  }

  /** A copy without the item at the given place. */
  public static <T> List<T> removed(List<T> list, int place) {
    List<T> shorter = new ArrayList<>(list);
    shorter.remove(place);
    return List.copyOf(shorter);
  }
}
