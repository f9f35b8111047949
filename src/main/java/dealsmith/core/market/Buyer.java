package dealsmith.core.market;

import java.io.Serializable;

/** A buyer, the same in every ad unit of a run. */
public record Buyer(String name) implements Comparable<Buyer>, Serializable {
  @Override
  public int compareTo(Buyer other) {
    return name.compareTo(other.name);
  }
}
