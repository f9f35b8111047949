package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.io.text.Figures;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * What to tell the publisher about an earlier proposal on a new day, whether counted or replayed.
 */
public record NightReport(Night night) {
  /** What every layout of these figures says about them. */
  public static final String SIMULATED =
      "These figures are simulated from the day's bids, and are not what buyers really bought.";

  /** What the proposal did on one ad unit. */
  public record Delivered(Night.Delivery delivery) {
    /** A sheet promises nothing. */
    public String promised() {
      return delivery.promisedRevenue() == 0 && delivery.delivered().revenue() > 0
          ? "-"
          : Figures.signed(delivery.promisedGain());
    }

    public String lostMoney() {
      return names(delivery.lostMoney());
    }

    public String vanished() {
      return names(delivery.vanished());
    }

    public String prices() {
      return priceMoves(delivery.priceMoves());
    }
  }

  /** What one deal delivered against its minimum. */
  public record Volume(String buyer, Offer.Line deal) {
    public String ofMinimum() {
      return share(deal.impressions(), deal.minImpressions());
    }
  }

  /** One signed deal over the day, or over the month so far. */
  public record Bought(Night.Actual deal, Night.Total total) {
    public String ofMinimum() {
      return share(total.impressions(), total.minImpressions());
    }

    public boolean isShort() {
      return total.moneyShort() > 0;
    }
  }

  /** All signed deals over some days. */
  public record Span(String title, List<Bought> deals) {
    public double spend() {
      return deals.stream().mapToDouble(each -> each.total.spend()).sum();
    }

    public double moneyShort() {
      return deals.stream().mapToDouble(each -> each.total.moneyShort()).sum();
    }
  }

  /**
   * The report of a night, or null if the summary is no night's, or the night counted and replayed
   * nothing.
   */
  public static @Nullable NightReport of(Summary summary) {
    Night night = summary.night();
    return night == null
            || (night.actuals() == null && night.offers() == null && night.deliveries().isEmpty())
        ? null
        : new NightReport(night);
  }

  /** The day and the month so far, or nothing if no signed deal was counted. */
  public List<Span> spans() {
    List<Night.Actual> deals = night().actuals();
    if (deals == null) {
      return List.of();
    }
    int days = deals.stream().mapToInt(deal -> deal.monthToDate().days()).max().orElse(1);
    return List.of(
        new Span(
            "Signed deals on " + night().date(),
            deals.stream().map(deal -> new Bought(deal, deal.day())).toList()),
        new Span(
            "The month so far, " + Figures.count(days, "day") + " counted",
            deals.stream().map(deal -> new Bought(deal, deal.monthToDate())).toList()));
  }

  /** Which proposal was replayed, in words. */
  public String replayed() {
    return Night.PINNED.equals(night.replayed())
        ? "the pinned proposal"
        : "the proposal of " + night.replayed();
  }

  /** The gain that the proposal promised over all ad units, scaled to this day's auctions. */
  public double promised() {
    return night.deliveries().stream().mapToDouble(Night.Delivery::promisedGain).sum();
  }

  /** Whether there was a promise, which a sheet does not make. */
  public boolean promises() {
    return night.deliveries().stream().anyMatch(unit -> unit.promisedRevenue() > 0);
  }

  /** The gain that it made. */
  public double delivered() {
    return night.deliveries().stream().mapToDouble(unit -> unit.delivered().gain()).sum();
  }

  /** That gain with each buyer's payments capped at the value that it got. */
  public double safe() {
    return night.deliveries().stream().mapToDouble(Night.Delivery::safeGain).sum();
  }

  public List<Delivered> adUnits() {
    return night.deliveries().stream().map(Delivered::new).toList();
  }

  /** The replayed offers that nobody has declined. */
  public List<OfferReport> offers() {
    return Offers.standing(night.offers()).stream()
        .map(offer -> new OfferReport(offer, false))
        .toList();
  }

  public List<Volume> volumes() {
    return Offers.standing(night.offers()).stream()
        .flatMap(offer -> offer.lines().stream().map(deal -> new Volume(offer.advertiser(), deal)))
        .toList();
  }

  private static String share(double impressions, double minimum) {
    return minimum > 0 ? Figures.points(impressions / minimum) : "-";
  }

  private static String names(List<String> names) {
    return names.isEmpty() ? "none" : Figures.some(names);
  }

  /** The largest move among the buyers in both proposals, and how many are in only one. */
  private static String priceMoves(List<Night.PriceMove> moves) {
    StringJoiner text = new StringJoiner("; ").setEmptyValue("no deals");
    moves.stream()
        .filter(move -> move.before() != null && move.after() != null)
        .max(Comparator.comparingDouble(move -> Math.abs(change(move))))
        .ifPresent(
            move ->
                text.add(
                    "at most " + Figures.change(change(move), 1) + " (" + move.advertiser() + ")"));
    long added = moves.stream().filter(move -> move.before() == null).count();
    long dropped = moves.stream().filter(move -> move.after() == null).count();
    return (added + dropped == 0 ? text : text.add(added + " new, " + dropped + " dropped"))
        .toString();
  }

  private static double change(Night.PriceMove move) {
    double before = requireNonNull(move.before());
    return before > 0 ? requireNonNull(move.after()) / before - 1 : 0;
  }
}
