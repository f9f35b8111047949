package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;

/** How an earlier proposal did on a new day, in words and formatted figures. */
public record NightReport(String replayed, List<Line> lines, List<Buyer> buyers) {
  /** What every layout of these figures says about them. */
  public static final String SIMULATED =
      "These figures are simulated from the day's bids, and are not what buyers really bought.";

  /** The gains of all ad units together, in currency units, under the names that readers see. */
  public record Gains(double promised, double delivered, double safe) {
    public static Gains of(Night night) {
      List<Night.Delivery> units = night.deliveries();
      return new Gains(
          units.stream().mapToDouble(Night.Delivery::promisedGain).sum(),
          units.stream().mapToDouble(unit -> unit.delivered().gain()).sum(),
          units.stream().mapToDouble(Night.Delivery::safeGain).sum());
    }
  }

  /** How one offer did, and whether signing still beat declining. */
  public record Buyer(
      String name,
      String payment,
      String surplus,
      String surplusIfDeclines,
      boolean signingPays,
      String choice,
      List<Volume> volumes) {}

  /** What one deal delivered against its minimum. */
  public record Volume(
      String adUnit,
      String impressions,
      String minimum,
      String ofMinimum,
      String payment,
      String value) {}

  /** One ad unit. */
  public record Line(
      String name,
      String promised,
      String delivered,
      String safe,
      String lostMoney,
      String vanished,
      String prices) {}

  /** What a night's own proposal gains, and all that must be said with that gain, in plain text. */
  public static String outlook(Summary summary) {
    Report report = new Report(summary);
    StringJoiner text = new StringJoiner(" ").add(report.gain());
    report.conditions().forEach(text::add);
    ShadingAdvice.of(summary).ifPresent(text::add);
    return text.toString().strip().replaceAll("`([^`]*)`", "'$1'");
  }

  /** For a night on which a proposal was replayed. */
  public static NightReport of(Night night) {
    return new NightReport(
        Night.PINNED.equals(night.replayed())
            ? "the pinned proposal"
            : "the proposal of " + night.replayed(),
        night.deliveries().stream()
            .map(
                delivery ->
                    new Line(
                        delivery.adUnit(),
                        Figures.signed(delivery.promisedGain()),
                        Figures.signed(delivery.delivered().gain()),
                        Figures.signed(delivery.safeGain()),
                        names(delivery.lostMoney()),
                        names(delivery.vanished()),
                        prices(delivery.priceMoves())))
            .toList(),
        Offers.standing(night.offers()).stream().map(NightReport::buyer).toList());
  }

  private static Buyer buyer(Offer offer) {
    return new Buyer(
        offer.advertiser(),
        Figures.money(offer.payment()),
        Figures.money(offer.surplus()),
        Figures.money(offer.surplusIfDeclines()),
        Offers.signingPays(offer),
        Offers.betterChoice(offer),
        offer.lines().stream()
            .map(
                line ->
                    new Volume(
                        line.adUnit(),
                        Figures.count(line.impressions()),
                        Figures.count(line.minImpressions()),
                        line.minImpressions() > 0
                            ? Figures.points(line.impressions() / line.minImpressions())
                            : "-",
                        Figures.money(line.payment()),
                        Figures.money(line.value())))
            .toList());
  }

  private static String names(List<String> names) {
    return names.isEmpty() ? "none" : Figures.some(names);
  }

  /** The largest move among the buyers in both proposals, and how many are in only one. */
  private static String prices(List<Night.PriceMove> moves) {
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

  /** The view as tables for a terminal. */
  public String asText() {
    TextTable table =
        new TextTable(
            "lrrrlll",
            "ad unit",
            "promised gain",
            "delivered",
            "safe",
            "lost money",
            "vanished",
            "prices moved");
    lines.forEach(
        line ->
            table.row(
                line.name,
                line.promised,
                line.delivered,
                line.safe,
                line.lostMoney,
                line.vanished,
                line.prices));
    return "  Replay of "
        + replayed
        + ":\n"
        + table
        + (buyers.isEmpty() ? "" : offersAsText())
        + "  "
        + SIMULATED
        + "\n";
  }

  private String offersAsText() {
    TextTable choices =
        new TextTable("lrrrl", "buyer", "pays", "surplus", "if it declines", "better for it");
    TextTable volumes =
        new TextTable(
            "ll", "buyer", "ad unit", "impressions", "minimum", "of minimum", "pays", "value");
    for (Buyer buyer : buyers) {
      choices.row(buyer.name, buyer.payment, buyer.surplus, buyer.surplusIfDeclines, buyer.choice);
      buyer.volumes.forEach(
          line ->
              volumes.row(
                  buyer.name,
                  line.adUnit,
                  line.impressions,
                  line.minimum,
                  line.ofMinimum,
                  line.payment,
                  line.value));
    }
    return "  Whether signing still beat declining:\n"
        + choices
        + "  Delivery against each minimum:\n"
        + volumes;
  }
}
