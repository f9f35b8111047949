package dealsmith.job.experiment;

import dealsmith.core.experiment.TrialFault;
import dealsmith.core.experiment.TrialSums;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.text.Figures;
import dealsmith.result.Experiment;
import java.util.Map;

/** Says what is wrong with an experiment, and what to check. */
final class FaultMessages {
  private FaultMessages() {}

  /** A fault in words. Its counts are those of the auctions that were summed. */
  static Experiment.Fault of(TrialFault fault, TrialSums sums) {
    String arm = "the arm " + RowCounts.brief(fault.arm());
    return switch (fault.kind()) {
      case MISSING_ARM ->
          new Experiment.Fault(
              "missing-arm",
              "The experiment is broken: "
                  + arm
                  + " is missing from the log. Check that it is loaded under that name, that"
                  + " input.columns.arm names the right column, and that no filter drops it.");
      case UNKNOWN_ARM ->
          new Experiment.Fault(
              "unknown-arm",
              "The experiment is broken: "
                  + unknown(sums)
                  + " Give the experiment.csv that ran, and read only the days and the"
                  + " traffic on which it ran.");
      case TWO_ARMS ->
          new Experiment.Fault(
              "two-arms",
              "The experiment is broken: "
                  + inTwoArms(sums)
                  + " Draw the arm once for each auction, and not for each bidder, and"
                  + " check that input.columns.auction-id tells auctions apart.");
      case WRONG_SHARE ->
          new Experiment.Fault(
              "wrong-share",
              "The experiment is broken: the traffic of "
                  + arm
                  + " is far from its share. It has "
                  + Figures.digits(fault.size(), 2)
                  + (fault.size() < 1
                      ? " times the auctions that its share and the control's imply, which is fewer"
                          + " than its floors explain"
                      : " times the traffic that its share and the control's imply")
                  + ". Check the weights that were loaded, and that they did not change within this"
                  + " log."
                  + (fault.size() < 1
                      ? " If they are right, buyers shun this arm, and its floors should come out."
                      : " If they are right, check that the log names the deals that ran in this"
                          + " arm."));
      case WINS_UNDER_FLOOR ->
          new Experiment.Fault(
              "not-enforced",
              "The experiment is broken: the floors of "
                  + arm
                  + " were not enforced. Bids under them won "
                  + Figures.count((long) fault.size(), "auction")
                  + where(fault)
                  + ". Check that the floors were loaded under the ad server's own names for these"
                  + " ad units, and that enforcement is on.");
      case NO_EFFECT ->
          new Experiment.Fault(
              "not-enforced",
              "The experiment is broken: the floors of "
                  + arm
                  + " seem not to have been enforced"
                  + where(fault)
                  + ". It has "
                  + Figures.count((long) fault.size(), "bid")
                  + " under them, as many as the control implies, so no bid rose and none was"
                  + " dropped. Check that the floors were loaded under the ad server's own names"
                  + " for the ad units. If the log keeps rejected bids, set input.winner,"
                  + " input.columns.paid or input.columns.floor to show that they lost.");
    };
  }

  private static String where(TrialFault fault) {
    return fault.adUnits().isEmpty() ? "" : ", in " + Figures.some(fault.adUnits());
  }

  /** A sentence on the auctions whose arm the experiment does not have. */
  static String unknown(TrialSums sums) {
    return among(sums.unknown(), sums)
        + " an unknown arm: "
        + Figures.some(
            sums.unknownByName().entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(arm -> arm.getKey().isEmpty() ? "(blank)" : arm.getKey())
                .toList())
        + ".";
  }

  /** A sentence on the auctions whose rows disagree about the arm. */
  static String inTwoArms(TrialSums sums) {
    return among(sums.inTwoArms(), sums) + " rows in two arms.";
  }

  private static String among(long count, TrialSums sums) {
    return Figures.count((double) count)
        + " of the "
        + Figures.count(sums.auctions(), "auction")
        + " examined "
        + (count == 1 ? "has" : "have");
  }
}
