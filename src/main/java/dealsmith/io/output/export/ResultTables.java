package dealsmith.io.output.export;

import static java.util.Objects.requireNonNull;

import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Results as Parquet tables: those of one run, or with a {@code date} column those of many nights.
 */
public final class ResultTables {
  /** A part of an ad unit's result, with a name where it is one of several. */
  private record Row<T>(Summary summary, String adUnit, String name, T part) {}

  private final List<Summary> summaries;
  private final boolean dated;

  private ResultTables(List<Summary> summaries, boolean dated) {
    this.summaries = summaries;
    this.dated = dated;
  }

  /** One run's tables, by file name. */
  public static Map<String, byte[]> of(Summary summary) {
    ResultTables tables = new ResultTables(List.of(summary), false);
    Map<String, byte[]> files =
        new TreeMap<>(
            Map.of(
                "tables/mechanisms.parquet", tables.mechanisms(),
                "tables/deals.parquet", tables.deals(),
                "tables/reserves.parquet", tables.reserves(),
                "tables/proposals.parquet", tables.proposals()));
    tables.offers(Summary::offers).ifPresent(table -> files.put("tables/offers.parquet", table));
    return files;
  }

  /** The history of some nights, by file name. */
  public static Map<String, byte[]> history(List<Summary> nights) {
    ResultTables tables = new ResultTables(nights, true);
    Map<String, byte[]> files =
        new TreeMap<>(
            Map.of(
                "history/days.parquet", tables.days(),
                "history/mechanisms.parquet", tables.mechanisms(),
                "history/deals.parquet", tables.deals(),
                "history/proposals.parquet", tables.proposals(),
                "history/deliveries.parquet", tables.deliveries()));
    tables.offers(Summary::offers).ifPresent(table -> files.put("history/offers.parquet", table));
    tables
        .offers(night -> requireNonNull(night.night()).offers())
        .ifPresent(table -> files.put("history/offer-deliveries.parquet", table));
    return files;
  }

  private <T> Table<Row<T>> table() {
    Table<Row<T>> table = new Table<>();
    return (dated ? table.date("date", row -> date(row.summary)) : table)
        .text("ad_unit", Row::adUnit);
  }

  private static LocalDate date(Summary summary) {
    return LocalDate.parse(requireNonNull(summary.night()).date());
  }

  private <T> List<Row<T>> rows(Function<AdUnit, Map<String, T>> parts) {
    List<Row<T>> rows = new ArrayList<>();
    for (Summary summary : summaries) {
      summary
          .adUnits()
          .forEach(
              unit ->
                  parts
                      .apply(unit)
                      .forEach(
                          (name, part) -> rows.add(new Row<>(summary, unit.adUnit(), name, part))));
    }
    return rows;
  }

  private static <T> @Nullable Object ifAny(@Nullable T part, Function<T, Object> figure) {
    return part == null ? null : figure.apply(part);
  }

  private byte[] mechanisms() {
    return this.<MechanismResult>table()
        .text("mechanism", Row::name)
        .number("revenue_share", row -> row.part.revenueShare())
        .number("welfare_share", row -> row.part.welfareShare())
        .number("safe_revenue_share", row -> row.part.safeRevenueShare())
        .number(
            "held_out_safe_revenue_share",
            row -> ifAny(row.part.heldOut(), MechanismResult.HeldOut::safeRevenueShare))
        .number("held_out_low", row -> ifAny(row.part.heldOut(), held -> held.interval().get(0)))
        .number("held_out_high", row -> ifAny(row.part.heldOut(), held -> held.interval().get(1)))
        .number("reserve", row -> row.part.reserve())
        .toBytes(rows(AdUnit::mechanisms));
  }

  private byte[] deals() {
    Table<Row<Deal>> table =
        this.<Deal>table()
            .text("mechanism", Row::name)
            .whole("priority", row -> row.part.priority())
            .text("advertiser", row -> row.part.advertiser());
    DealRow.figures()
        .forEach((name, figure) -> table.number(name, row -> figure.applyAsDouble(row.part)));
    return table
        .flag("buyer_lost_money", row -> row.part.buyerLostMoney())
        .text("currency", row -> row.summary.input().currency())
        .toBytes(
            summaries.stream()
                .flatMap(summary -> DealRow.of(summary).stream())
                .map(
                    row ->
                        new Row<>(row.summary(), row.unit().adUnit(), row.mechanism(), row.deal()))
                .toList());
  }

  /** A row per line, unless no summary has such offers. */
  private Optional<byte[]> offers(Function<Summary, @Nullable List<Offer>> offers) {
    if (summaries.stream().allMatch(summary -> offers.apply(summary) == null)) {
      return Optional.empty();
    }
    Table<Row<OfferRow>> table =
        this.<OfferRow>table()
            .text("advertiser", Row::name)
            .whole("priority", row -> row.part.line().priority())
            .number("price", row -> row.part.line().price())
            .number("min_share", row -> row.part.line().minShare())
            .text("status", row -> row.part.offer().status());
    OfferRow.figures().forEach((name, figure) -> table.number(name, row -> figure.apply(row.part)));
    List<Row<OfferRow>> rows = new ArrayList<>();
    for (Summary summary : summaries) {
      for (OfferRow row : OfferRow.of(offers.apply(summary))) {
        rows.add(new Row<>(summary, row.line().adUnit(), row.offer().advertiser(), row));
      }
    }
    return Optional.of(
        table
            .flag("signing_pays", row -> row.part.signingPays())
            .flag("signing_pays_held_out", row -> row.part.signingPaysHeldOut())
            .text("currency", row -> row.summary.input().currency())
            .toBytes(rows));
  }

  private byte[] reserves() {
    return this.<Map.Entry<String, Double>>table()
        .text("mechanism", Row::name)
        .text("advertiser", row -> row.part.getKey())
        .number("reserve", row -> row.part.getValue())
        .toBytes(
            rows(AdUnit::mechanisms).stream()
                .flatMap(
                    row ->
                        Objects.requireNonNullElse(row.part.reserves(), Map.<String, Double>of())
                            .entrySet()
                            .stream()
                            .map(reserve -> new Row<>(row.summary, row.adUnit, row.name, reserve)))
                .toList());
  }

  private byte[] proposals() {
    return this.<Proposal>table()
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
            row -> ifAny(row.part.floorAlone(), Proposal.FloorAlone::revenue))
        .toBytes(rows(unit -> unit.proposal() == null ? Map.of() : Map.of("", unit.proposal())));
  }

  private byte[] days() {
    return new Table<Summary>()
        .date("date", ResultTables::date)
        .whole("bids", day -> requireNonNull(day.night()).bids())
        .number("median_bid", day -> requireNonNull(day.night()).medianBid())
        .whole("window_days", day -> requireNonNull(day.night()).designedOn().size())
        .whole(
            "rejected",
            day -> day.input().rejected().values().stream().mapToLong(Long::longValue).sum())
        .whole("warnings", day -> day.warnings().size())
        .text("currency", day -> day.input().currency())
        .toBytes(summaries);
  }

  private byte[] deliveries() {
    return this.<Night.Delivery>table()
        .text("replayed", row -> requireNonNull(row.summary.night()).replayed())
        .number("promised_revenue", row -> row.part.promisedRevenue())
        .number("promised_gain", row -> row.part.promisedGain())
        .number("today", row -> row.part.delivered().today())
        .number("revenue", row -> row.part.delivered().revenue())
        .number("gain", row -> row.part.delivered().gain())
        .number("safe_gain", row -> row.part.safeGain())
        .whole("buyers_lost_money", row -> row.part.lostMoney().size())
        .whole("buyers_vanished", row -> row.part.vanished().size())
        .toBytes(
            summaries.stream()
                .flatMap(
                    day ->
                        requireNonNull(day.night()).deliveries().stream()
                            .map(delivery -> new Row<>(day, delivery.adUnit(), "", delivery)))
                .toList());
  }
}
