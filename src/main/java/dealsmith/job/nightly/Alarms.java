package dealsmith.job.nightly;

import dealsmith.common.Ties;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.output.report.NightLead;
import dealsmith.io.output.report.Offers;
import dealsmith.io.text.Figures;
import dealsmith.job.settings.Alarm;
import dealsmith.job.settings.Settings;
import dealsmith.result.Deal;
import dealsmith.result.Experiment;
import dealsmith.result.Night;
import dealsmith.result.Proposal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What was bad about a night. Alarms are read off the stored results, so asking for other kinds
 * redoes no night.
 *
 * @param before the latest earlier night
 */
record Alarms(Settings.Schedule schedule, Night night, Optional<Night> before) {
  /**
   * An amount matters from this share of the revenue of all replayed ad units or signed deals on
   * the day.
   */
  private static final double LEAST_SHARE = 0.001;

  /** No amount under this matters, in currency units. It is one impression at a CPM of 1. */
  private static final double LEAST_AMOUNT = 0.001;

  /** A buyer under this share of its minimums has under-delivered. */
  private static final double LEAST_DELIVERED = 0.9;

  private static final String SIMULATED = " This is simulated.";

  /** A line for each alarm of the kinds that were asked for, starting with its kind. */
  List<String> raised() {
    return of(schedule.alarms());
  }

  /** The lines for the index, which shows every kind unless some were asked for. */
  List<String> shown() {
    return schedule.alarms().isEmpty() ? of(List.of(Alarm.values())) : raised();
  }

  private List<String> of(List<Alarm> kinds) {
    return kinds.stream().flatMap(kind -> of(kind).map(text -> kind.id() + ": " + text)).toList();
  }

  private Stream<String> of(Alarm kind) {
    return switch (kind) {
      case LOSING ->
          Stream.ofNullable(night.measured())
              .filter(Experiment.Measured::losing)
              .map(
                  lift ->
                      "The plan earned "
                          + NightLead.lift(lift)
                          + ". Take its floors down, and design again.");
      case BROKEN_EXPERIMENT ->
          Stream.ofNullable(night.experiment())
              .flatMap(day -> Stream.ofNullable(day.faults()))
              .flatMap(List::stream)
              .map(Experiment.Fault::message);
      case UNDER_DELIVERY -> underDelivery();
      case SHORTFALL -> night.deliveries().stream().flatMap(this::shortfall);
      // One deal of an offer may carry another by design, so an offer is only judged whole.
      case LOST_MONEY ->
          night.offers() == null ? night.deliveries().stream().flatMap(this::overpaid) : regrets();
      case VANISHED -> night.deliveries().stream().flatMap(Alarms::vanished);
      case JUMP ->
          before.stream()
              .flatMap(old -> jumps(old, night.bids(), night.medianBid(), schedule.jumpFactor()));
    };
  }

  /** A buyer's deals are judged together, but an excess on one does not make up for another. */
  private Stream<String> underDelivery() {
    return signed()
        .collect(Collectors.groupingBy(Night.Actual::advertiser, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(this::underDelivery);
  }

  private Stream<String> underDelivery(List<Night.Actual> deals) {
    double least = deals.stream().mapToDouble(Night.Actual::minImpressions).sum();
    double met =
        deals.stream()
            .mapToDouble(deal -> Math.min(deal.impressions(), deal.minImpressions()))
            .sum();
    double money = deals.stream().mapToDouble(Night.Actual::moneyShort).sum();
    return Ties.above(LEAST_DELIVERED * least, met) && least - met >= 1 && matters(money)
        ? Stream.of(
            RowCounts.brief(deals.get(0).advertiser())
                + " bought "
                + Figures.points(met / least)
                + " of its minimum, "
                + Figures.count(met)
                + " of "
                + Figures.count(least)
                + " impressions, and is "
                + Figures.money(money)
                + " short.")
        : Stream.empty();
  }

  private Stream<Night.Actual> signed() {
    return Stream.ofNullable(night.actuals()).flatMap(List::stream);
  }

  private boolean matters(double amount) {
    double revenue =
        night.deliveries().stream().mapToDouble(unit -> unit.delivered().revenue()).sum()
            + signed().mapToDouble(Night.Actual::spend).sum();
    return amount >= Math.max(LEAST_AMOUNT, LEAST_SHARE * revenue);
  }

  private Stream<String> shortfall(Night.Delivery unit) {
    // What a buyer overpays here and makes up on its offer's other ad units is safe.
    double carried =
        overpayments(unit.delivered()).entrySet().stream()
            .filter(buyer -> Deliveries.paysOverall(buyer.getKey(), night.offers()))
            .mapToDouble(buyer -> buyer.getValue())
            .sum();
    double safe = Math.min(unit.delivered().gain(), unit.safeGain() + carried);
    boolean fellShort =
        unit.promisedGain() > 0
            && Ties.above(schedule.minDelivery() * unit.promisedGain(), safe)
            && matters(unit.promisedGain() - safe);
    return fellShort
        ? Stream.of(
            unit.adUnit()
                + " gained "
                + Figures.signed(safe)
                + " safely, against a promise of "
                + Figures.signed(unit.promisedGain())
                + "."
                + SIMULATED)
        : Stream.empty();
  }

  private Stream<String> overpaid(Night.Delivery unit) {
    Map<String, Double> amounts = overpayments(unit.delivered());
    List<String> buyers =
        unit.lostMoney().stream()
            .filter(buyer -> matters(amounts.getOrDefault(buyer, 0.0)))
            .toList();
    return buyers.isEmpty()
        ? Stream.empty()
        : Stream.of(
            Figures.some(buyers)
                + " paid more than the impressions were worth on "
                + unit.adUnit()
                + "."
                + SIMULATED);
  }

  /** The money that each buyer paid by its deals on an ad unit beyond the value that it got. */
  private static Map<String, Double> overpayments(Proposal delivered) {
    Map<String, Double> amounts = new TreeMap<>();
    for (Deal deal : delivered.deals()) {
      amounts.merge(deal.advertiser(), deal.payment() - deal.value(), Double::sum);
    }
    amounts.values().removeIf(amount -> amount <= 0);
    return amounts;
  }

  private Stream<String> regrets() {
    return Stream.ofNullable(night.offers())
        .flatMap(List::stream)
        .filter(
            offer ->
                !Offers.isDeclined(offer) && matters(offer.surplusIfDeclines() - offer.surplus()))
        .map(
            offer ->
                offer.advertiser()
                    + " kept "
                    + Figures.signed(offer.surplus())
                    + " with its offer, and would have kept "
                    + Figures.signed(offer.surplusIfDeclines())
                    + " without it."
                    + SIMULATED);
  }

  private static Stream<String> vanished(Night.Delivery unit) {
    return unit.vanished().isEmpty()
        ? Stream.empty()
        : Stream.of(
            Figures.some(unit.vanished())
                + " no longer bid on "
                + unit.adUnit()
                + (unit.delivered().impressions() > 0
                    ? "."
                    : ", which has vanished from the log."));
  }

  /** Says so if the volume or the median bid rose or fell by more than the factor. */
  static Stream<String> jumps(Night before, long bids, double medianBid, double factor) {
    return Stream.concat(
        jump("The volume of bids", (double) before.bids(), (double) bids, before.date(), factor),
        jump("The median bid", before.medianBid(), medianBid, before.date(), factor));
  }

  private static Stream<String> jump(
      String what, double before, double now, String date, double factor) {
    return now > factor * before || before > factor * now
        ? Stream.of(
            what
                + " jumped from "
                + Figures.digits(before, 10)
                + " on "
                + date
                + " to "
                + Figures.digits(now, 10)
                + ". Check that the day is complete, and that the log's units have not changed.")
        : Stream.empty();
  }
}
