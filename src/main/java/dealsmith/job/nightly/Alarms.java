package dealsmith.job.nightly;

import dealsmith.io.text.Figures;
import dealsmith.job.settings.Alarm;
import dealsmith.job.settings.Settings;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What was bad about a night. It is read off the results, so asking for alarms redoes none. */
record Alarms(Settings.Schedule schedule, Night night, Optional<Night> before) {
  /** Sums that differ by less than this share of their size differ only by rounding. */
  private static final double ROUNDING = 1e-9;

  /** A line for each alarm of the kinds that were asked for, starting with its kind. */
  List<String> raised() {
    return schedule.alarms().stream()
        .flatMap(kind -> of(kind).map(text -> kind.id() + ": " + text))
        .toList();
  }

  private Stream<String> of(Alarm kind) {
    return switch (kind) {
      case SHORTFALL ->
          night.deliveries().stream()
              .filter(this::fellShort)
              .map(
                  unit ->
                      unit.adUnit()
                          + " gained "
                          + Figures.signed(unit.safeGain())
                          + " safely, against a promise of "
                          + Figures.signed(unit.promisedGain())
                          + ".");
      case LOST_MONEY ->
          Stream.concat(
              holders(Night.Delivery::lostMoney, " paid more than the impressions were worth on "),
              Objects.requireNonNullElse(night.offers(), List.<Offer>of()).stream()
                  .filter(Alarms::regretted)
                  .map(
                      offer ->
                          offer.advertiser()
                              + " kept "
                              + Figures.signed(offer.surplus())
                              + " with its offer, and would have kept "
                              + Figures.signed(offer.surplusIfDeclines())
                              + " without it."));
      case VANISHED -> holders(Night.Delivery::vanished, " no longer bid on ");
      case JUMP ->
          before.stream()
              .flatMap(
                  it ->
                      Monitor.jumps(it, night.bids(), night.medianBid(), schedule.jumpFactor())
                          .stream());
    };
  }

  private boolean fellShort(Night.Delivery unit) {
    return unit.promisedGain() > 0
        && unit.safeGain()
            < schedule.minDelivery() * unit.promisedGain() - ROUNDING * unit.promisedRevenue();
  }

  private static boolean regretted(Offer offer) {
    return !offer.status().equals("declined")
        && offer.surplus()
            < offer.surplusIfDeclines()
                - ROUNDING * (offer.payment() + Math.abs(offer.surplusIfDeclines()));
  }

  private Stream<String> holders(Function<Night.Delivery, List<String>> names, String what) {
    return night.deliveries().stream()
        .filter(unit -> !names.apply(unit).isEmpty())
        .map(unit -> Figures.some(names.apply(unit)) + what + unit.adUnit() + ".");
  }
}
