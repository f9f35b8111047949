package dealsmith.io.output.export;

import static java.util.Objects.requireNonNull;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.output.floors.FloorRule;
import dealsmith.io.output.floors.Inventory;
import dealsmith.io.output.report.Offers;
import dealsmith.io.sheet.DealIds;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.FirstPrice;
import dealsmith.result.MechanismResult;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Results as tables: those of one run, or with a {@code date} column those of many nights. A CSV
 * sheet is a Parquet table's columns, and then what the sheet needs in order to be read back.
 */
public final class ResultTables {
  public static final String DEALS = "deals.csv";
  public static final String OFFERS = "offers.csv";

  /** What the column {@code mechanism} holds for the proposal's deals. */
  public static final String PROPOSAL = "proposal";

  /** A part of an ad unit's result, with its mechanism if it has one. */
  private record Row<T>(Summary summary, String adUnit, String mechanism, T part) {}

  private record OfferedDeal(Offer offer, Offer.Line deal) {}

  private final List<Summary> summaries;
  private final boolean dated;

  private ResultTables(List<Summary> summaries, boolean dated) {
    this.summaries = summaries;
    this.dated = dated;
  }

  /** One run's tables and sheets, by file name. */
  public static Map<String, byte[]> of(Summary summary) {
    ResultTables tables = new ResultTables(List.of(summary), false);
    Map<String, byte[]> files = tables.inFolder("tables/");
    if (summary.steps() == null) {
      files.put(DEALS, sheet(summary, targeted(summary, tables.deals())).csv(tables.dealRows()));
    } else {
      files.put(
          FloorFiles.SHEET,
          sheet(summary, targeted(summary, tables.floors())).csv(tables.floorRows()));
    }
    if (summary.steps() == null
        || summary.adUnits().stream().anyMatch(unit -> !unit.mechanisms().isEmpty())) {
      files.put("tables/mechanisms.parquet", tables.mechanisms());
      files.put("tables/reserves.parquet", tables.reserves());
    }
    if (summary.offers() != null) {
      files.put(
          OFFERS,
          sheet(summary, targeted(summary, tables.offersSheet(summary)))
              .csv(tables.offerRows(Summary::offers)));
    }
    return files;
  }

  /** The history of some nights, by file name. */
  public static Map<String, byte[]> history(List<Summary> nights) {
    ResultTables tables = new ResultTables(nights, true);
    Map<String, byte[]> files = tables.inFolder("history/");
    files.put("history/mechanisms.parquet", tables.mechanisms());
    files.put("history/days.parquet", tables.days());
    files.put("history/deliveries.parquet", tables.deliveries());
    tables.addOffers(files, "history/offer-deliveries.parquet", day -> night(day).offers());
    return files;
  }

  /** The tables that a run and a history both have. */
  private Map<String, byte[]> inFolder(String folder) {
    Map<String, byte[]> files = new TreeMap<>();
    if (summaries.stream().anyMatch(summary -> summary.steps() != null)) {
      files.put(folder + "floors.parquet", floors().parquet(floorRows()));
    }
    files.put(folder + "deals.parquet", deals().parquet(dealRows()));
    files.put(folder + "proposals.parquet", proposals());
    addOffers(files, folder + "offers.parquet", Summary::offers);
    return files;
  }

  private void addOffers(
      Map<String, byte[]> files, String name, Function<Summary, @Nullable List<Offer>> offers) {
    if (summaries.stream().anyMatch(summary -> offers.apply(summary) != null)) {
      files.put(name, offers().parquet(offerRows(offers)));
    }
  }

  /** Where ad units are split into segments, a sheet says which traffic each row is for. */
  private static <T> Table<Row<T>> targeted(Summary summary, Table<Row<T>> table) {
    Inventory inventory = new Inventory(summary);
    return summary.adUnits().stream().allMatch(unit -> unit.segment() == null)
        ? table
        : table.text("targeting", row -> inventory.targeting(row.adUnit).inFull());
  }

  /** Where a filter narrowed the log, a sheet's last column says so. */
  static <T> Table<T> sheet(Summary summary, Table<T> table) {
    String narrowedTo = summary.input().narrowedTo();
    return narrowedTo == null ? table : table.text("narrowed_to", row -> narrowedTo);
  }

  private <T> Table<Row<T>> byAdUnit() {
    Table<Row<T>> table = new Table<>();
    return (dated ? table.date("date", row -> LocalDate.parse(night(row.summary).date())) : table)
        .text("ad_unit", Row::adUnit);
  }

  private static Night night(Summary summary) {
    return requireNonNull(summary.night());
  }

  /** A row for each of an ad unit's parts, which come by mechanism. */
  private static <T> List<Row<T>> rows(
      List<Summary> summaries, Function<AdUnit, Map<String, T>> parts) {
    List<Row<T>> rows = new ArrayList<>();
    for (Summary summary : summaries) {
      for (AdUnit unit : summary.adUnits()) {
        parts
            .apply(unit)
            .forEach((id, part) -> rows.add(new Row<>(summary, unit.adUnit(), id, part)));
      }
    }
    return rows;
  }

  /** A row for each item that the rows' parts hold. */
  private static <T, U> List<Row<U>> split(
      List<Row<T>> rows, Function<T, @Nullable Collection<U>> items) {
    List<Row<U>> split = new ArrayList<>();
    for (Row<T> row : rows) {
      Stream.ofNullable(items.apply(row.part))
          .flatMap(Collection::stream)
          .forEach(item -> split.add(new Row<>(row.summary, row.adUnit, row.mechanism, item)));
    }
    return split;
  }

  private static Map<String, Proposal> proposal(AdUnit unit) {
    return unit.proposal() == null ? Map.of() : Map.of(PROPOSAL, unit.proposal());
  }

  private static <T, U> @Nullable U ifAny(@Nullable T part, Function<T, U> figure) {
    return part == null ? null : figure.apply(part);
  }

  private byte[] mechanisms() {
    return this.<MechanismResult>byAdUnit()
        .text("mechanism", Row::mechanism)
        .number("revenue_share", row -> row.part.revenueShare())
        .number("welfare_share", row -> row.part.welfareShare())
        .number("safe_revenue_share", row -> row.part.safeRevenueShare())
        .number(
            "held_out_safe_revenue_share",
            row -> ifAny(row.part.heldOut(), MechanismResult.HeldOut::safeRevenueShare))
        .number("held_out_low", row -> ifAny(row.part.heldOut(), held -> held.interval().get(0)))
        .number("held_out_high", row -> ifAny(row.part.heldOut(), held -> held.interval().get(1)))
        .number("reserve", row -> row.part.reserve())
        .parquet(rows(summaries, AdUnit::mechanisms));
  }

  private Table<Row<Deal>> deals() {
    return this.<Deal>byAdUnit()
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

  /** Each summary's deals: the proposal's, then those of every mechanism. */
  private List<Row<Deal>> dealRows() {
    List<Row<Deal>> deals = new ArrayList<>();
    for (Summary summary : summaries) {
      deals.addAll(split(rows(List.of(summary), ResultTables::proposal), Proposal::deals));
      deals.addAll(split(rows(List.of(summary), AdUnit::mechanisms), MechanismResult::deals));
    }
    return deals;
  }

  /** The figures of a whole offer start with {@code offer_}, and repeat on each of its rows. */
  private Table<Row<OfferedDeal>> offers() {
    return this.<OfferedDeal>byAdUnit()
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
  private Table<Row<OfferedDeal>> offersSheet(Summary summary) {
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
            .text("deal_id", row -> dealId(row.part.offer, row.part.deal))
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

  /** The id that a deal of an offer has in every export. */
  public static String dealId(Offer offer, Offer.Line deal) {
    long earlier =
        offer.lines().stream()
            .filter(
                line -> line.adUnit().equals(deal.adUnit()) && line.priority() < deal.priority())
            .count();
    return deal.dealId() != null
        ? deal.dealId()
        : DealIds.made(deal.adUnit(), offer.advertiser(), (int) earlier + 1);
  }

  private static @Nullable Double reach(Offer.Line deal) {
    return deal.minShare() > 0 && deal.minImpressions() > 0
        ? deal.minImpressions() / deal.minShare()
        : null;
  }

  private List<Row<OfferedDeal>> offerRows(Function<Summary, @Nullable List<Offer>> offers) {
    List<Row<OfferedDeal>> rows = new ArrayList<>();
    for (Summary summary : summaries) {
      for (Offer offer : Offers.all(offers.apply(summary))) {
        for (Offer.Line deal : offer.lines()) {
          rows.add(new Row<>(summary, deal.adUnit(), PROPOSAL, new OfferedDeal(offer, deal)));
        }
      }
    }
    return rows;
  }

  private Table<Row<FloorRule>> floors() {
    return this.<FloorRule>byAdUnit()
        .text("advertiser", row -> row.part.advertiser())
        .number("floor", row -> row.part.floor())
        .number("gain", row -> row.part.gain())
        .text("currency", row -> row.summary.input().currency());
  }

  private List<Row<FloorRule>> floorRows() {
    return summaries.stream()
        .filter(summary -> summary.steps() != null)
        .flatMap(
            summary ->
                FloorRule.now(summary).stream()
                    .map(rule -> new Row<>(summary, rule.adUnit(), PROPOSAL, rule)))
        .toList();
  }

  private byte[] reserves() {
    return this.<Map.Entry<String, Double>>byAdUnit()
        .text("mechanism", Row::mechanism)
        .text("advertiser", row -> row.part.getKey())
        .number("reserve", row -> row.part.getValue())
        .parquet(
            split(
                rows(summaries, AdUnit::mechanisms),
                result -> ifAny(result.reserves(), Map::entrySet)));
  }

  private byte[] proposals() {
    return this.<Proposal>byAdUnit()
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
        .parquet(rows(summaries, ResultTables::proposal));
  }

  private byte[] days() {
    return new Table<Summary>()
        .date("date", day -> LocalDate.parse(night(day).date()))
        .whole("bids", day -> night(day).bids())
        .number("median_bid", day -> night(day).medianBid())
        .whole("window_days", day -> night(day).designedOn().size())
        .whole(
            "rejected",
            day -> day.input().rejected().values().stream().mapToLong(Long::longValue).sum())
        .whole("warnings", day -> day.warnings().size())
        .text("currency", day -> day.input().currency())
        .parquet(summaries);
  }

  private byte[] deliveries() {
    List<Row<Night.Delivery>> rows = new ArrayList<>();
    for (Summary day : summaries) {
      night(day)
          .deliveries()
          .forEach(unit -> rows.add(new Row<>(day, unit.adUnit(), PROPOSAL, unit)));
    }
    return this.<Night.Delivery>byAdUnit()
        .text("replayed", row -> night(row.summary).replayed())
        .number("promised_revenue", row -> row.part.promisedRevenue())
        .number("promised_gain", row -> row.part.promisedGain())
        .number("today", row -> row.part.delivered().today())
        .number("revenue", row -> row.part.delivered().revenue())
        .number("gain", row -> row.part.delivered().gain())
        .number("safe_gain", row -> row.part.safeGain())
        .whole("buyers_lost_money", row -> row.part.lostMoney().size())
        .whole("buyers_vanished", row -> row.part.vanished().size())
        .parquet(rows);
  }
}
