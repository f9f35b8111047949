package dealsmith.job.sample;

import dealsmith.io.input.row.BidBatch;
import dealsmith.io.input.row.BidKind;

/**
 * Running sums over the rows of one {@link BidKind}. They are all that the scan does with most
 * bids.
 */
final class KindSums {
  final BidKind kind;
  final UnitScan unit;

  /** The number of the kind among its ad unit's. */
  final int number;

  long rows;
  long zeros;
  double bids;
  double lowestBid = Double.MAX_VALUE;
  double highestBid;
  long floored;
  long underFloor;

  /** The rows whose logged floor is above 0 or redacted, and the range of the former. */
  long withLoggedFloor;

  double lowestFloor = Double.MAX_VALUE;
  double highestFloor;
  double paid;
  double lowestPaid = Double.POSITIVE_INFINITY;
  double highestPaid;

  KindSums(BidKind kind, UnitScan unit, int number) {
    this.kind = kind;
    this.unit = unit;
    this.number = number;
  }

  void add(BidBatch batch, int at) {
    double bid = batch.bids[at];
    rows++;
    bids += bid;
    if (bid < lowestBid) {
      if (bid > 0) {
        lowestBid = bid;
      } else {
        zeros++;
      }
    }
    if (bid > highestBid) {
      highestBid = bid;
    }
    double floor = batch.floors[at];
    if (floor > 0) {
      floored++;
      underFloor += bid > 0 && bid < floor ? 1 : 0;
    }
    double logged = batch.loggedFloors[at];
    if (logged != 0) {
      withLoggedFloor++;
      if (logged < lowestFloor) {
        lowestFloor = logged;
      }
      if (logged > highestFloor) {
        highestFloor = logged;
      }
    }
    double payment = batch.paid[at];
    if (payment > 0) {
      paid += payment;
      if (payment < lowestPaid) {
        lowestPaid = payment;
      }
      if (payment > highestPaid) {
        highestPaid = payment;
      }
    }
  }
}
