package dealsmith.job.sample;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Today's auction beside what the log says happened, on the same sampled auctions of one ad unit.
 *
 * @param checked the auctions in the market for which the log says who won, or that nobody did
 * @param today what today's auction earns on those, as a sum of CPMs
 * @param logged what the log says that they earned
 * @param unreadable the auctions with a payment that is no price
 * @param payments a few of the sales, to tell the kind of auction by
 */
public record Reconciliation(
    long checked,
    double today,
    double logged,
    Causes causes,
    LeftOut leftOut,
    long unreadable,
    List<Payment> payments)
    implements Serializable {
  /**
   * The numbers of auctions that went otherwise than today's auction has them go.
   *
   * @param noWinner those that today's auction sells, and in which the log shows no sale
   */
  public record Causes(
      long notHighest, long underFloor, long unexplained, long severalWinners, long noWinner)
      implements Serializable {
    Causes plus(Causes other) {
      return new Causes(
          notHighest + other.notHighest,
          underFloor + other.underFloor,
          unexplained + other.unexplained,
          severalWinners + other.severalWinners,
          noWinner + other.noWinner);
    }
  }

  /**
   * What is not in the market.
   *
   * @param unwon the auctions that no row won
   * @param unwonBids the bids in those
   */
  public record LeftOut(long unwon, long unwonBids, long lateBids) implements Serializable {
    LeftOut plus(LeftOut other) {
      return new LeftOut(
          unwon + other.unwon, unwonBids + other.unwonBids, lateBids + other.lateBids);
    }
  }

  /** A sale, in CPMs, with the price that a second-price auction would have set. */
  public record Payment(double bid, double paid, double secondPrice) implements Serializable {}

  Reconciliation plus(Reconciliation other) {
    return new Reconciliation(
        checked + other.checked,
        today + other.today,
        logged + other.logged,
        causes.plus(other.causes),
        leftOut.plus(other.leftOut),
        unreadable + other.unreadable,
        Stream.concat(payments.stream(), other.payments.stream()).toList());
  }
}
