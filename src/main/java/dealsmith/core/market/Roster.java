package dealsmith.core.market;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;

/** The top advertisers of one ad unit, in name order. Its blocks and deals know them by number. */
public record Roster(List<Buyer> top) implements Serializable {
  public static Roster of(Collection<String> names) {
    return new Roster(names.stream().map(Buyer::new).sorted().toList());
  }

  /** A buyer's number, or -1 if it has none here. */
  public int numberOf(Buyer buyer) {
    return top.indexOf(buyer);
  }

  public Buyer buyer(int number) {
    return top.get(number);
  }

  public int size() {
    return top.size();
  }

  public List<String> names() {
    return top.stream().map(Buyer::name).toList();
  }
}
