package dealsmith.io.output.report;

import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Observed;
import dealsmith.result.Period;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What the studied ad units earn now: by today's auction, by the log's payments, and from whom. */
public record Today(Summary summary, Totals totals) {
  /** Today's revenue agrees with the log's within this share. */
  private static final double TOLERANCE = 0.02;

  /** Within this share, the log's figure is not worth giving as well. */
  private static final double SAME = 0.005;

  private static final int BUYERS_NAMED = 3;

  /**
   * An ad unit's revenue by today's auction, beside the log's.
   *
   * @param differs whether the two are over 2% apart on the same auctions
   */
  public record Check(String adUnit, double today, double logged, boolean differs) {
    public String difference() {
      return Figures.change(logged - today, today);
    }
  }

  /** What a buyer spends in the auction, and its share of what all spend. */
  public record Spend(String buyer, double revenue, double impressions, double share) {
    public String cpm() {
      return impressions > 0 ? Figures.average(1000 * revenue / impressions) : "-";
    }
  }

  /** A deal that is running on an ad unit, or the publisher's own campaigns there. */
  public record RunningDeal(String adUnit, Observed.ExistingDeal deal) {
    public String kind() {
      return deal.own()
          ? "your own campaigns"
          : deal.committed() ? "outside the auction" : "private auction";
    }

    public String cpm() {
      return deal.price() == null ? "-" : Figures.average(deal.price());
    }
  }

  /** The days and the ad units that the result covers. */
  public String subject() {
    long studied =
        summary.adUnits().stream()
            .flatMap(unit -> unit.loggedAdUnits().stream())
            .distinct()
            .count();
    int all = summary.input().adUnits();
    Period period = summary.input().period();
    return (period == null ? "" : dates(period) + ", ")
        + (studied < all ? Figures.count((double) studied) + " of " : "")
        + Figures.count(Math.max(studied, all), "ad unit")
        + (summary.adUnits().stream().anyMatch(unit -> unit.segment() != null)
            ? " in " + Figures.count(summary.adUnits().size(), "segment")
            : "");
  }

  /** As in: 5 to 7 January 2026. */
  private static String dates(Period period) {
    if (period.from() == null || period.to() == null) {
      return Figures.digits(period.days(), 3) + (period.days() == 1 ? " day" : " days");
    }
    LocalDate from = LocalDate.parse(period.from());
    LocalDate to = LocalDate.parse(period.to());
    String whole = "d MMMM uuuu";
    String start =
        from.getYear() != to.getYear()
            ? whole
            : from.getMonth().equals(to.getMonth()) ? "d" : "d MMMM";
    return (from.equals(to)
            ? ""
            : from.format(DateTimeFormatter.ofPattern(start, Locale.ENGLISH)) + " to ")
        + to.format(DateTimeFormatter.ofPattern(whole, Locale.ENGLISH));
  }

  /** Today's revenue beside the log's, in a sentence or two, or nothing if neither is known. */
  public String revenue() {
    Money money = totals.money();
    List<Check> checks = checks();
    if (checks.isEmpty()) {
      return totals.proposals().isEmpty()
          ? ""
          : "The auction earned "
              + money.inFull(totals.today())
              + "; the log has no payments to check against.";
    }
    double today = checks.stream().mapToDouble(Check::today).sum();
    double logged = checks.stream().mapToDouble(Check::logged).sum();
    List<String> differing = checks.stream().filter(Check::differs).map(Check::adUnit).toList();
    String earned = "The auction earned " + money.inFull(today);
    if (!apart(today, logged)) {
      return earned
          + "; the log agrees"
          + (Math.abs(today - logged) <= SAME * today ? "" : " (" + money.inCurrency(logged) + ")")
          + (differing.isEmpty() ? "." : " in total, but not on " + totals.some(differing) + ".");
    }
    return differing.isEmpty()
        ? earned
            + ", going by a sample; the log says "
            + money.amount(logged)
            + ", and agrees on the auctions compared."
        : "By its bids the auction earned "
            + money.inFull(today)
            + ", but the log says "
            + money.amount(logged)
            + (today > 0 ? " (" + Figures.change(logged - today, today) + ")" : "")
            + ". Gains rest on the bids, so read the warnings before you act.";
  }

  private static boolean apart(double one, double other) {
    return Math.abs(one - other) > TOLERANCE * Math.min(one, other);
  }

  /** Each ad unit's two revenues, or none unless the log has payments wherever money was earned. */
  public List<Check> checks() {
    List<Check> checks = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Observed sold = unit.observed();
      Observed.Check same = sold == null ? null : sold.check();
      Double today =
          unit.proposal() != null
              ? Double.valueOf(unit.proposal().today())
              : same == null ? null : same.today();
      if (sold != null && sold.revenue() != null && today != null) {
        checks.add(
            new Check(
                unit.adUnit(),
                today,
                sold.revenue(),
                (same != null && same.today() != null && same.logged() != null)
                    ? apart(same.today(), same.logged())
                    : apart(today, sold.revenue())));
      } else if (today != null && today > 0) {
        return List.of();
      }
    }
    return checks;
  }

  /** What each buyer spends in the auction, largest first. */
  public List<Spend> buyers() {
    Map<String, Double> revenue = new TreeMap<>();
    Map<String, Double> impressions = new HashMap<>();
    for (AdUnit unit : summary.adUnits()) {
      bought(unit).forEach((buyer, own) -> revenue.merge(buyer, own.revenue(), Double::sum));
      bought(unit)
          .forEach((buyer, own) -> impressions.merge(buyer, own.impressions(), Double::sum));
    }
    double all = revenue.values().stream().mapToDouble(spend -> spend).sum();
    return revenue.entrySet().stream()
        .map(
            buyer ->
                new Spend(
                    buyer.getKey(),
                    buyer.getValue(),
                    impressions.getOrDefault(buyer.getKey(), 0.0),
                    all > 0 ? buyer.getValue() / all : 0))
        .sorted(Comparator.comparingDouble(Spend::revenue).reversed())
        .toList();
  }

  /** What each buyer bought in an ad unit's auction, if the log has payments. */
  static Map<String, Observed.Bought> bought(AdUnit unit) {
    Observed sold = unit.observed();
    return sold == null || sold.byAdvertiser() == null ? Map.of() : sold.byAdvertiser();
  }

  /** The spend and average CPM of the largest buyers, or nothing. */
  public String largestBuyers() {
    Money money = totals.money();
    String title = "Top spend, " + money.currency() + " " + money.span() + " (mean CPM): ";
    StringJoiner text = new StringJoiner(", ", title, ".").setEmptyValue("");
    for (Spend each : buyers().stream().limit(BUYERS_NAMED).toList()) {
      text.add(
          totals.name(each.buyer()) + " " + money.amount(each.revenue()) + " (" + each.cpm() + ")");
    }
    return text.toString();
  }

  /** The deals that are running, largest first, and then the publisher's own campaigns. */
  public List<RunningDeal> deals() {
    return summary.adUnits().stream()
        .flatMap(Today::running)
        .sorted(
            Comparator.comparing((RunningDeal each) -> each.deal.own())
                .thenComparingDouble(each -> -each.deal.revenue()))
        .toList();
  }

  static Stream<RunningDeal> running(AdUnit unit) {
    Observed sold = unit.observed();
    return sold == null
        ? Stream.empty()
        : sold.deals().stream().map(deal -> new RunningDeal(unit.adUnit(), deal));
  }

  /** What was sold outside the auction, in a sentence, or nothing. */
  public String setApart() {
    Money money = totals.money();
    List<Observed.ExistingDeal> committed =
        deals().stream()
            .map(RunningDeal::deal)
            .filter(deal -> deal.committed() && deal.impressions() > 0)
            .toList();
    StringJoiner text =
        new StringJoiner("; ", "Outside the auction, and not counted here: ", ".")
            .setEmptyValue("");
    for (boolean own : List.of(false, true)) {
      List<Observed.ExistingDeal> part =
          committed.stream().filter(deal -> deal.own() == own).toList();
      double revenue = part.stream().mapToDouble(Observed.ExistingDeal::revenue).sum();
      if (!part.isEmpty()) {
        text.add(
            (own ? "your own campaigns took " : "existing deals took ")
                + money.volume(part.stream().mapToDouble(Observed.ExistingDeal::impressions).sum())
                + " impressions "
                + money.span()
                + (revenue > 0 ? ", for " + money.inCurrency(revenue) : ""));
      }
    }
    return text.toString();
  }
}
