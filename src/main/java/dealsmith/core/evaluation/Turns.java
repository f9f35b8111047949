package dealsmith.core.evaluation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The order in which buyers are approached, and so the cases that each offer has to hold in.
 *
 * @param signed the buyers that have signed already
 * @param order the other buyers with an offer
 * @param inTurn whether an offer has to hold whichever later buyers sign, and not just if all do
 */
public record Turns(Set<String> signed, List<String> order, boolean inTurn)
    implements Serializable {
  /**
   * With more later buyers than this, only each stopping point and each single refusal is tried.
   */
  private static final int EVERY_CASE = 5;

  public Turns with(List<String> otherOrder) {
    return new Turns(signed, List.copyOf(otherOrder), inTurn);
  }

  /** Who has signed once so many turns are done. */
  public Set<String> after(int turns) {
    return union(signed, order.subList(0, turns));
  }

  /** Everyone with an offer, those that have signed first. */
  public List<String> everyone() {
    return Stream.concat(signed.stream().sorted(), order.stream()).toList();
  }

  /** Each set of signers, this buyer among them, in which the buyer has to prefer signing. */
  public List<Set<String>> cases(String buyer) {
    if (!inTurn) {
      return List.of(after(order.size()));
    }
    int done = order.indexOf(buyer) + 1;
    List<String> later = order.subList(done, order.size());
    if (later.size() <= EVERY_CASE) {
      return subsets(after(done), later);
    }
    return Stream.concat(
            IntStream.rangeClosed(done, order.size()).mapToObj(this::after),
            later.stream().map(refusing -> without(after(order.size()), refusing)))
        .distinct()
        .toList();
  }

  /** Every set of signers that the rules of a plan ask about. */
  public Set<Set<String>> allCases() {
    Set<Set<String>> all = new LinkedHashSet<>();
    for (int turns = order.size(); turns >= 0; turns--) {
      all.add(after(turns));
    }
    for (String buyer : everyone()) {
      cases(buyer).forEach(signers -> all.addAll(List.of(signers, without(signers, buyer))));
    }
    return all;
  }

  /** Some signers, with each subset of further buyers. */
  private static List<Set<String>> subsets(Set<String> signers, List<String> further) {
    List<Set<String>> subsets = new ArrayList<>(List.of(signers));
    for (String buyer : further) {
      subsets.addAll(subsets.stream().map(some -> union(some, List.of(buyer))).toList());
    }
    return subsets;
  }

  /** The same signers but one. */
  static Set<String> without(Set<String> signers, String buyer) {
    return signers.stream()
        .filter(other -> !other.equals(buyer))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static Set<String> union(Set<String> some, List<String> more) {
    return Stream.concat(some.stream(), more.stream()).collect(Collectors.toUnmodifiableSet());
  }
}
