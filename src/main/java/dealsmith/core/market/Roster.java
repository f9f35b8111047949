package dealsmith.core.market;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;

/**
 * The buyers that one ad unit knows by name, and the numbers that its blocks and deals give them.
 *
 * @param top its top buyers, in name order. They come first, and only they can hold a deal here
 * @param guests buyers that may hold deals on other ad units, so that what they win here counts
 */
public record Roster(List<Buyer> top, List<Buyer> guests) implements Serializable {
  /** With no guests. */
  public static Roster of(Collection<String> top) {
    return of(top, List.of());
  }

  /** With those of the others that are not in the top as guests. */
  public static Roster of(Collection<String> top, Collection<String> others) {
    return new Roster(
        top.stream().map(Buyer::new).sorted().toList(),
        others.stream()
            .filter(name -> !top.contains(name))
            .distinct()
            .map(Buyer::new)
            .sorted()
            .toList());
  }

  /** A buyer's number, or -1 if it has none here. */
  public int numberOf(Buyer buyer) {
    return guests.contains(buyer) ? top.size() + guests.indexOf(buyer) : top.indexOf(buyer);
  }

  /** The top buyer with a number. */
  public Buyer buyer(int number) {
    return top.get(number);
  }

  /** The number of top buyers. */
  public int size() {
    return top.size();
  }

  /** The names of the top buyers. */
  public List<String> names() {
    return top.stream().map(Buyer::name).toList();
  }
}
