package dealsmith.core.market;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The buyers that one ad unit knows by name, and the numbers that its blocks and policies give
 * them.
 *
 * @param top its top buyers, in name order. They are numbered first, and only they can have a deal
 *     or a floor of their own here
 * @param guests buyers that may hold deals on other ad units, so that what they win here counts
 */
public record Roster(List<String> top, List<String> guests) implements Serializable {
  /** A roster with no guests. */
  public static Roster of(Collection<String> top) {
    return of(top, List.of());
  }

  /** A roster whose guests are those of the others that are not in the top. */
  public static Roster of(Collection<String> top, Collection<String> others) {
    return new Roster(
        top.stream().sorted().toList(),
        others.stream().filter(name -> !top.contains(name)).distinct().sorted().toList());
  }

  /** A buyer's number, or -1 if it has none here. */
  public int numberOf(String buyer) {
    int number = top.indexOf(buyer);
    return number < 0 && guests.contains(buyer) ? top.size() + guests.indexOf(buyer) : number;
  }

  /** The name of the top buyer with a number. */
  public String buyer(int number) {
    return top.get(number);
  }

  /** Every buyer that has a number, in the order of the numbers. */
  public List<String> everyone() {
    return Stream.concat(top.stream(), guests.stream()).toList();
  }

  /** The number of top buyers. */
  public int size() {
    return top.size();
  }
}
