package dealsmith.io.output.export;

import static java.util.Objects.requireNonNull;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.FloorRules;
import dealsmith.io.output.report.Offers;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Experiment.Floor;
import dealsmith.result.FirstPrice;
import dealsmith.result.MechanismResult;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of each table of results, for Parquet and CSV alike. {@link ResultTables} gives them
 * their rows.
 */
final class ResultColumns {
  /** A part of an ad unit's result, with its mechanism if it has one. */
  record Row<T>(Summary summary, String adUnit, String mechanism, T part) {}

  record OfferedDeal(Offer offer, Offer.Line deal) {
    static Stream<OfferedDeal> of(Offer offer) {
      return offer.lines().stream().map(deal -> new OfferedDeal(offer, deal));
    }
  }

  /** A floor that a plan asks to load now, beside the figures of its ad unit's floors. */
  record PlannedFloor(Floor rule, Proposal.Floors all) {
    static Stream<PlannedFloor> of(AdUnit unit) {
      Proposal.Floors all = ifAny(unit.proposal(), Proposal::floors);
      return FloorRules.now(unit).stream().map(rule -> new PlannedFloor(rule, requireNonNull(all)));
    }

    /** What would be lost over the whole log without this floor, where that is known. */
    @Nullable Double gain() {
      String buyer = rule.advertiser();
      return buyer == null ? all.otherGain() : ifAny(all.gains(), gains -> gains.get(buyer));
    }
  }

  private ResultColumns() {}

  private static <T> Table<Row<T>> byAdUnit() {
    return new Table<Row<T>>().text("ad_unit", Row::adUnit);
  }

  static Night night(Summary summary) {
    return requireNonNull(summary.night());
  }

  static Table<Row<MechanismResult>> mechanisms() {
    return ResultColumns.<MechanismResult>byAdUnit()
        .text("mechanism", Row::mechanism)
        .number("revenue_share", row -> row.part.revenueShare())
        .number("welfare_share", row -> row.part.welfareShare())
        .number("safe_revenue_share", row -> row.part.safeRevenueShare())
        .number(
            "held_out_safe_revenue_share",
            row -> ifAny(row.part.heldOut(), MechanismResult.HeldOut::safeRevenueShare))
        .number("held_out_low", row -> ifAny(row.part.heldOut(), held -> held.interval().get(0)))
        .number("held_out_high", row -> ifAny(row.part.heldOut(), held -> held.interval().get(1)))
        .number("reserve", row -> row.part.reserve());
  }

  static Table<Row<Deal>> deals() {
    return ResultColumns.<Deal>byAdUnit()
        .text("mechanism", Row::mechanism)
        .whole("priority", row -> row.part.priority())
        .text("advertiser", row -> row.part.advertiser())
        .number("price", row -> row.part.price())
        .number("min_share", row -> row.part.minShare())
        .number("min_impressions", row -> row.part.minImpressions())
        .number("min_spend", row -> row.part.minSpend())
        .number("threshold", row -> row.part.threshold())
        .number("opportunity_cost", row -> row.part.opportunityCost())
        .number("reach", row -> row.part.reach())
        .number("impressions", row -> row.part.impressions())
        .number("payment", row -> row.part.payment())
        .number("value", row -> row.part.value())
        .flag("buyer_lost_money", row -> row.part.buyerLostMoney())
        .text("currency", row -> row.summary.input().currency());
  }

  /** The figures of a whole offer start with {@code offer_}, and repeat on each of its rows. */
  static Table<Row<OfferedDeal>> offers() {
    return ResultColumns.<OfferedDeal>byAdUnit()
        .text("advertiser", row -> row.part.offer.advertiser())
        .whole("priority", row -> row.part.deal.priority())
        .number("price", row -> row.part.deal.price())
        .number("min_share", row -> row.part.deal.minShare())
        .text("status", row -> row.part.offer.status())
        .number("gross_price", row -> row.part.deal.grossPrice())
        .number("break_even_price", row -> row.part.deal.breakEvenPrice())
        .number("walk_away_price", row -> row.part.deal.walkAwayPrice())
        .number("min_impressions", row -> row.part.deal.minImpressions())
        .number("impressions", row -> row.part.deal.impressions())
        .number("payment", row -> row.part.deal.payment())
        .number("value", row -> row.part.deal.value())
        .number("offer_surplus", row -> row.part.offer.surplus())
        .number("offer_surplus_if_declines", row -> row.part.offer.surplusIfDeclines())
        .number("offer_surplus_today", row -> row.part.offer.surplusToday())
        .number("offer_gain_if_declines", row -> row.part.offer.gainIfDeclines())
        .flag(
            "signing_pays",
            row -> Offers.isDeclined(row.part.offer) ? null : Offers.signingPays(row.part.offer))
        .flag(
            "signing_pays_held_out",
            row -> ifAny(row.part.offer.heldOut(), Offer.HeldOut::signingPays))
        .text("currency", row -> row.summary.input().currency());
  }

  /** The sheet also has what its prices assume, and figures that show which cell was edited. */
  static Table<Row<OfferedDeal>> offersSheet(Summary summary) {
    Summary.Input input = summary.input();
    StoredSettings settings = new StoredSettings(summary);
    double fee = settings.fee();
    Table<Row<OfferedDeal>> sheet =
        offers()
            .startingWith("advertiser")
            .text("auction", row -> input.auctionAssumed() == null ? input.auction() : null)
            .number("bid_shading", row -> ifAny(summary.firstPrice(), FirstPrice::shading))
            .number("fee", row -> fee)
            .number(
                "min_spend", row -> row.part.deal.minImpressions() * row.part.deal.price() / 1000)
            .number("reach", row -> reach(row.part.deal))
            .text("deal_id", row -> Offers.dealId(row.part.offer, row.part.deal))
            .number("offered_price", row -> row.part.deal.price())
            .number("offered_min_share", row -> row.part.deal.minShare());
    if (summary.steps() != null) {
      sheet.whole("turn", row -> row.part.offer.turn());
    }
    Map<String, Double> shadings = settings.buyerShadings();
    if (!shadings.isEmpty()) {
      String json = Json.MAPPER.valueToTree(shadings).toString();
      sheet.text("buyer_shading", row -> json);
    }
    return sheet;
  }

  private static @Nullable Double reach(Offer.Line deal) {
    return deal.minShare() > 0 && deal.minImpressions() > 0
        ? deal.minImpressions() / deal.minShare()
        : null;
  }

  static Table<Row<PlannedFloor>> floors() {
    return ResultColumns.<PlannedFloor>byAdUnit()
        .text("advertiser", row -> row.part.rule.advertiser())
        .number("floor", row -> row.part.rule.floor())
        .number("gain", row -> row.part.gain())
        .text("currency", row -> row.summary.input().currency());
  }

  static Table<Row<Map.Entry<String, Double>>> reserves() {
    return ResultColumns.<Map.Entry<String, Double>>byAdUnit()
        .text("mechanism", Row::mechanism)
        .text("advertiser", row -> row.part.getKey())
        .number("reserve", row -> row.part.getValue());
  }

  static Table<Row<Proposal>> proposals() {
    return ResultColumns.<Proposal>byAdUnit()
        .whole("deals", row -> row.part.deals().size())
        .number("impressions", row -> row.part.impressions())
        .number("today", row -> row.part.today())
        .number("revenue", row -> row.part.revenue())
        .number("gain", row -> row.part.gain())
        .number("safe_revenue", row -> row.part.safeRevenue())
        .number("held_out_gain", row -> ifAny(row.part.heldOut(), Proposal.HeldOut::gain))
        .number("held_out_low", row -> ifAny(row.part.heldOut(), held -> held.interval().get(0)))
        .number("held_out_high", row -> ifAny(row.part.heldOut(), held -> held.interval().get(1)))
        .number("floors_revenue", row -> ifAny(row.part.floors(), Proposal.Floors::revenue))
        .number("revenue_without_minimums", row -> row.part.revenueWithoutMinimums())
        .number("break_even_buyer_share", row -> row.part.breakEvenBuyerShare())
        .number("break_even_shading", row -> row.part.breakEvenShading())
        .text("currency", row -> row.summary.input().currency())
        .number("open_floor", row -> row.part.openFloor())
        .number("floor_alone", row -> ifAny(row.part.floorAlone(), Proposal.FloorAlone::floor))
        .number(
            "floor_alone_revenue",
            row -> ifAny(row.part.floorAlone(), Proposal.FloorAlone::revenue));
  }

  static Table<Summary> days() {
    return new Table<Summary>()
        .date("date", day -> LocalDate.parse(night(day).date()))
        .whole("bids", day -> night(day).bids())
        .number("median_bid", day -> night(day).medianBid())
        .whole("window_days", day -> night(day).designedOn().size())
        .whole(
            "rejected",
            day -> day.input().rejected().values().stream().mapToLong(Long::longValue).sum())
        .whole("warnings", day -> day.warnings().size())
        .text("currency", day -> day.input().currency());
  }

  static Table<Row<Night.Delivery>> deliveries() {

    return ResultColumns.<Night.Delivery>byAdUnit()
        .text("replayed", row -> night(row.summary).replayed())
        .number("promised_revenue", row -> row.part.promisedRevenue())
        .number("promised_gain", row -> row.part.promisedGain())
        .number("today", row -> row.part.delivered().today())
        .number("revenue", row -> row.part.delivered().revenue())
        .number("gain", row -> row.part.delivered().gain())
        .number("safe_gain", row -> row.part.safeGain())
        .whole("buyers_lost_money", row -> row.part.lostMoney().size())
        .whole("buyers_vanished", row -> row.part.vanished().size());
  }

  static <T, U> @Nullable U ifAny(@Nullable T part, Function<T, @Nullable U> figure) {
    return part == null ? null : figure.apply(part);
  }
}
