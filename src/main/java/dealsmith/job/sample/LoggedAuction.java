package dealsmith.job.sample;

import dealsmith.io.input.vendor.Marks;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one auction, and what they say together: which bids took part, who won, and what is
 * left for the market once the sales to committed bids are set apart.
 */
final class LoggedAuction {
  private static final Comparator<Row> LIKELIEST_WINNER_FIRST =
      Comparator.<Row, Boolean>comparing(row -> !row.is(Marks.PAID))
          .thenComparingDouble(row -> -row.bid)
          .thenComparingDouble(row -> -row.paid)
          .thenComparing(row -> row.kind.toString());

  /**
   * One row, in CPMs.
   *
   * @param buyer the buyer's number in the block
   */
  record Row(RowKind kind, int buyer, double bid, double floor, double paid) {
    boolean is(int marks) {
      return kind.is(marks);
    }
  }

  /**
   * An impression that the auction had to sell.
   *
   * @param bids those that compete on price
   * @param winner null if nobody won, or if the log does not say
   * @param paid the CPMs that the log says it earned, or NaN if the log does not say who won
   */
  record Impression(List<Row> bids, @Nullable Row winner, double paid) {}

  /** The bids that took part, committed ones included. */
  final List<Row> bids;

  /** The rows whose buyers bought an impression. */
  final List<Row> winners;

  /** What stays in the market. */
  final List<Impression> impressions = new ArrayList<>(1);

  /** The number of bids that came after the auction had closed. */
  int lateBids;

  /** Whether it is left out because the log names winners, and names none here. */
  boolean unwon;

  LoggedAuction(List<Row> rows) {
    int marks = 0;
    for (Row row : rows) {
      marks |= row.kind.marks();
    }
    bids = Marks.any(marks, Marks.NOTICE | Marks.FINAL) ? tookPart(rows, marks) : rows;
    winners = new ArrayList<>(1);
    if (Marks.any(marks, Marks.WON | Marks.PAID)) {
      sell(rows, Marks.any(marks, Marks.WON) ? Marks.WON : Marks.PAID);
    } else if (!Marks.any(marks, Marks.LOST | Marks.UNSOLD)) {
      sellUntold(marks);
    } else if (Marks.any(marks, Marks.LOST) && all(bids, Marks.LOST | Marks.UNSOLD)) {
      unwon = true;
    } else {
      offer(bids, null, Marks.any(marks, Marks.LOST) ? Double.NaN : 0);
    }
  }

  /**
   * Keeps the bids of an auction that left nothing for the market, as an impression that nobody
   * won.
   */
  void keepLosers() {
    if (impressions.isEmpty()) {
      offer(bids, null, 0);
    }
  }

  /** Where the log has the list that the auction closed with, other rows repeat it or came late. */
  private List<Row> tookPart(List<Row> rows, int marks) {
    List<Row> kept = new ArrayList<>();
    for (Row row : rows) {
      if (row.is(Marks.NOTICE)) {
        continue;
      }
      if (row.is(Marks.FINAL) || !Marks.any(marks, Marks.FINAL)) {
        kept.add(row);
      } else if (rows.stream()
          .noneMatch(other -> other.buyer == row.buyer && other.is(Marks.FINAL))) {
        if (row.is(Marks.PROVISIONAL)) {
          lateBids++;
        } else {
          kept.add(row);
        }
      }
    }
    return kept;
  }

  /** With no word on the winner, a committed bid is taken to have won if no other is higher. */
  private void sellUntold(int marks) {
    Row best =
        !Marks.any(marks, Marks.COMMITTED)
            ? null
            : bids.stream()
                .filter(row -> row.bid > 0 && row.bid >= row.floor)
                .min(
                    Comparator.<Row>comparingDouble(row -> -row.bid)
                        .thenComparing(row -> !row.is(Marks.COMMITTED))
                        .thenComparing(LIKELIEST_WINNER_FIRST))
                .orElse(null);
    if (best != null && best.is(Marks.COMMITTED)) {
      winners.add(paying(best, best.is(Marks.OWN) ? 0 : best.bid));
    } else {
      offer(bids, null, Double.NaN);
    }
  }

  private static Row paying(Row row, double paid) {
    return new Row(row.kind, row.buyer, row.bid, row.floor, paid);
  }

  private void sell(List<Row> rows, int mark) {
    List<Row> claims = new ArrayList<>(1);
    for (Row row : rows) {
      if (row.is(mark) && !row.is(Marks.FILTERED)) {
        claims.add(row);
      }
    }
    if (claims.isEmpty()) {
      sellFiltered(
          rows.stream().filter(row -> row.is(mark)).min(LIKELIEST_WINNER_FIRST).orElseThrow());
      return;
    }
    boolean apart = claims.size() > 1 && chooseWinners(claims, mark);
    if (winners.isEmpty()) {
      winners.add(claims.get(0));
    }
    if (bids.isEmpty()) {
      return;
    }
    if (apart) {
      winners.forEach(
          winner -> offerWon(rivalsOf(winner), winner, winner.paid > 0 ? winner.paid : 0));
    } else {
      double paid = 0;
      for (Row winner : winners) {
        paid += winner.paid > 0 && !winner.is(Marks.COMMITTED) ? winner.paid : 0;
      }
      offerWon(bids, winners.get(0), paid);
    }
  }

  /**
   * Decides among several rows that claim the win. A claim that stands on every row, or one payment
   * on several, describes the auction and not those bids: the highest of them won.
   *
   * @return whether each winner is known to have had an impression of its own
   */
  private boolean chooseWinners(List<Row> claims, int mark) {
    claims.sort(LIKELIEST_WINNER_FIRST);
    Row first = claims.get(0);
    boolean onEveryRow = all(bids, mark);
    boolean onePayment =
        claims.stream()
            .filter(row -> row.paid > 0 && !row.is(Marks.PAID_AS_BID))
            .allMatch(row -> Math.abs(row.paid - first.paid) <= 1e-9 * first.paid);
    if (onePayment && !first.is(Marks.NOTICE) && (onEveryRow || mark == Marks.PAID)) {
      return false;
    }
    for (Row claim : claims) {
      boolean copy =
          winners.stream().anyMatch(row -> row.buyer == claim.buyer && row.bid == claim.bid);
      if (!copy && (claim.is(Marks.PAID) || !first.is(Marks.PAID))) {
        winners.add(claim);
      }
    }
    return winners.size() > 1 && all(winners, Marks.WIN_IS_IMPRESSION);
  }

  /** Each of several winners beat the losers below it. The first faced every loser. */
  private List<Row> rivalsOf(Row winner) {
    return bids.stream()
        .filter(row -> winner.equals(winners.get(0)) || row.bid <= winner.bid)
        .filter(
            row ->
                row.buyer == winner.buyer
                    || winners.stream().noneMatch(other -> other.buyer == row.buyer))
        .toList();
  }

  /** A filter may drop the notice of a win for lacking a field that the winning bid itself has. */
  private void sellFiltered(Row notice) {
    Row bid =
        bids.stream()
            .filter(row -> notice.is(Marks.WIN_IS_IMPRESSION) && row.buyer == notice.buyer)
            .filter(row -> Objects.equals(row.kind.deal(), notice.kind.deal()))
            .min(LIKELIEST_WINNER_FIRST)
            .orElse(null);
    if (bid != null) {
      winners.add(paying(bid, bid.bid));
      offerWon(bids, bid, bid.bid);
    } else if (!notice.is(Marks.COMMITTED)) {
      offer(bids, null, Double.NaN);
    }
  }

  private void offerWon(List<Row> rivals, Row winner, double paid) {
    if (winner.is(Marks.COMMITTED)) {
      return;
    }
    List<Row> all = rivals;
    // A bid that came too late for its own auction can still be shown from a cache.
    if (winner.is(Marks.NOTICE) && rivals.stream().noneMatch(row -> row.buyer == winner.buyer)) {
      all = new ArrayList<>(rivals);
      all.add(winner);
    }
    offer(all, winner, paid);
  }

  private void offer(List<Row> rivals, @Nullable Row winner, double paid) {
    List<Row> competing = rivals;
    for (Row row : rivals) {
      if (row.is(Marks.COMMITTED)) {
        competing = rivals.stream().filter(other -> !other.is(Marks.COMMITTED)).toList();
        break;
      }
    }
    if (!competing.isEmpty()) {
      impressions.add(new Impression(competing, winner, paid));
    }
  }

  private static boolean all(List<Row> rows, int marks) {
    return rows.stream().allMatch(row -> row.is(marks));
  }
}
