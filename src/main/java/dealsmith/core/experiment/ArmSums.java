package dealsmith.core.experiment;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.LoggedWins;
import dealsmith.core.policy.Auction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** What one arm's auctions add up to, beside what the control's would have under its floors. */
final class ArmSums implements Serializable {
  /**
   * A bid this share under a floor is at it: a log may hold single precision, or convert prices.
   */
  static final double ROUNDING = 1e-4;

  private static final long serialVersionUID = 1L;

  /** A bid of this many times its floor is not one that the floor raised. */
  private static final double WELL_ABOVE = 1.25;

  final double[] revenueByGroup = new double[AuctionBlock.GROUPS];
  final double[] auctionsByGroup = new double[AuctionBlock.GROUPS];

  /** The number of the arm's auctions that earned something. */
  long sales;

  /** The arm's own auctions against its floors, by ad unit. */
  final Map<String, Counts> seen = new TreeMap<>();

  /** The control's auctions against the same floors, by ad unit. */
  final Map<String, Counts> inControl = new TreeMap<>();

  final Answers answers = new Answers();

  /** How some auctions stand to an arm's floors. A committed sale is well above any floor. */
  static final class Counts implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The auctions with a bid at or above its floor. */
    long reaching;

    /** The auctions with a bid well above its floor. */
    long wellAbove;

    /** The committed sales among those. */
    long committed;

    /** The bids under their floors, but for those that the log's own floors turned away. */
    long bidsUnder;

    /** The auctions that the log says a bid under its floor won. */
    long winsUnder;

    void add(AuctionBlock block, Auction arm) {
      LoggedWins wins = block.wins();
      for (int auction = 0; auction < block.auctions(); auction++) {
        boolean reached = block.start(auction) == block.end(auction);
        boolean above = false;
        for (int bid = block.start(auction); bid < block.end(auction); bid++) {
          double floor = arm.floors()[block.buyer(bid)];
          reached |= Answers.reaches(block.amount(bid), floor);
          above |= block.amount(bid) >= WELL_ABOVE * floor;
          boolean tookPart = Answers.reaches(block.amount(bid), block.floor(bid));
          bidsUnder += tookPart && !Answers.reaches(block.amount(bid), floor) ? 1 : 0;
        }
        reaching += reached ? 1 : 0;
        wellAbove += above ? 1 : 0;
        if (wins.tells(auction) && wins.winner(auction) != LoggedWins.NOBODY) {
          double floor = arm.floors()[Math.min(block.others(), wins.winner(auction))];
          winsUnder += Answers.reaches(wins.bid(auction), floor) ? 0 : 1;
        }
      }
    }

    void addCommitted() {
      reaching++;
      wellAbove++;
      committed++;
    }

    Counts merge(Counts other) {
      reaching += other.reaching;
      wellAbove += other.wellAbove;
      committed += other.committed;
      bidsUnder += other.bidsUnder;
      winsUnder += other.winsUnder;

      return this;
    }

    static Counts on(Map<String, Counts> byAdUnit, String adUnit) {
      return byAdUnit.computeIfAbsent(adUnit, name -> new Counts());
    }

    static Counts total(Map<String, Counts> byAdUnit) {
      Counts total = new Counts();
      byAdUnit.values().forEach(total::merge);
      return total;
    }
  }

  /** Counts an auction, which earned a CPM or 0. */
  void add(int group, double earned) {
    auctionsByGroup[group]++;
    revenueByGroup[group] += earned;
    sales += earned > 0 ? 1 : 0;
  }

  /** The control's auctions on one ad unit against this arm's floors. */
  Counts inControl(String adUnit) {
    return inControl.getOrDefault(adUnit, new Counts());
  }

  void merge(ArmSums other) {
    sales += other.sales;
    Arrays.setAll(revenueByGroup, i -> revenueByGroup[i] + other.revenueByGroup[i]);
    Arrays.setAll(auctionsByGroup, i -> auctionsByGroup[i] + other.auctionsByGroup[i]);
    other.seen.forEach((adUnit, counts) -> seen.merge(adUnit, counts, Counts::merge));
    other.inControl.forEach((adUnit, counts) -> inControl.merge(adUnit, counts, Counts::merge));
    answers.merge(other.answers);
  }
}
