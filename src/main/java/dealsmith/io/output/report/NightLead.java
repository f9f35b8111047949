package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.io.text.Figures;
import dealsmith.result.Experiment;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.util.List;
import java.util.StringJoiner;

/**
 * What a night leads with. What really happened comes first: the gain over the control, and then
 * what signed deals bought. A night that has neither leads with its own proposal.
 */
public record NightLead(Summary summary) {
  /** A lift with its interval and its promise, to follow "The plan earned". */
  public static String lift(Experiment.Measured measured) {
    return "%s against the control (%s)%s"
        .formatted(
            Figures.change(measured.lift(), 1),
            Figures.changes(measured.interval(), 1),
            measured.promised() == null
                ? ""
                : ", where " + Figures.change(measured.promised(), 1) + " was promised");
  }

  private Night night() {
    return requireNonNull(summary.night());
  }

  /**
   * Whether the night's own proposal can claim a gain. Signed deals spoil every auction but a
   * control's.
   */
  public boolean claimsGain() {
    return !isBroken() && (night().actuals() == null || night().experiment() != null);
  }

  private boolean isBroken() {
    return night().experiment() != null && night().experiment().broken();
  }

  /** The news, in a few words. */
  public String action() {
    Experiment.Measured measured = night().measured();
    if (isBroken()) {
      return "The experiment is broken";
    } else if (measured != null) {
      return measured.losing()
          ? "The plan is losing money"
          : measured.gaining()
              ? "The plan is gaining"
              : "It is too early to tell whether the plan gains";
    } else if (night().actuals() == null) {
      return new Report(summary).action();
    }
    double missing = missing();
    return missing > 0
        ? "Signed deals were " + money(missing) + " short of their minimums"
        : "Signed deals met their minimums";
  }

  /** The figures behind the news, as one paragraph of plain text. */
  public String outlook() {
    StringJoiner text = new StringJoiner(" ");
    Experiment.Measured measured = night().measured();
    if (isBroken()) {
      text.add("No gain is measured on this day. The warnings say what to mend.");
    } else if (measured != null) {
      int days = night().designedOn().size();
      text.add(
          (days > 1 ? "Over a window of " + days + " days it earned " : "It earned ")
              + lift(measured)
              + ".");
    }
    if (night().actuals() != null) {
      NightReport.Span month = new NightReport(night()).spans().get(1);
      text.add(
          (text.length() > 0 ? "Signed deals" : "They")
              + " spent "
              + money(new NightReport(night()).spans().get(0).spend())
              + " on this day"
              + (text.length() > 0 && missing() > 0
                  ? ", " + money(missing()) + " short of their minimums"
                  : "")
              + ". For the month so far they have spent "
              + money(month.spend())
              + (month.moneyShort() > 0
                  ? ", and are " + money(month.moneyShort()) + " short."
                  : ", and nothing is short."));
      List<String> stayed =
          night().actuals().stream()
              .filter(deal -> deal.openBids() > 0)
              .map(Night.Actual::advertiser)
              .distinct()
              .toList();
      if (!stayed.isEmpty()) {
        text.add(Figures.some(stayed) + " still bid in the open auction.");
      }
    }
    if (claimsGain()) {
      Report report = new Report(summary);
      text.add(
          text.length() > 0
              ? "This night's own advice:  " + report.action() + "."
              : report.outlook());
    }
    return text.toString();
  }

  private double missing() {
    return new NightReport(night()).spans().get(0).moneyShort();
  }

  private String money(double amount) {
    return summary.input().currency() + " " + Figures.money(amount);
  }
}
