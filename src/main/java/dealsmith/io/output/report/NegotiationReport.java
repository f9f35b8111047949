package dealsmith.io.output.report;

import static java.util.Objects.requireNonNullElse;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.result.Negotiation;
import dealsmith.result.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to say of a sheet of offers that the run was given: whether to accept each counter-offer,
 * and what a new design changed.
 */
public record NegotiationReport(Summary summary, Totals totals, boolean replay) {
  /** One deal's terms in the sheet and in the new design, each as a CPM and a minimum share. */
  public record Change(String buyer, String adUnit, String before, String after) {}

  private Negotiation negotiation() {
    return requireNonNullElse(summary.negotiation(), new Negotiation(List.of(), List.of()));
  }

  /** A paragraph for each counter-offer, its verdict first. */
  List<String> verdicts() {
    Money money = totals.money();
    return negotiation().counters().stream()
        .map(
            counter ->
                (counter.accept() ? "Accept" : "Do not accept")
                    + " the counter-offer of "
                    + totals.name(counter.advertiser())
                    + ". With it you gain "
                    + money.inFull(counter.gainAfter())
                    + ", against "
                    + money.amount(counter.gainBefore())
                    + " on your own terms and "
                    + money.amount(counter.gainIfDeclines())
                    + " if you walk away."
                    + lowestPrices(counter.advertiser()))
        .toList();
  }

  private String lowestPrices(String buyer) {
    List<String> prices =
        Offers.to(buyer, summary).stream()
            .flatMap(offer -> offer.lines().stream())
            .map(deal -> lowestPrice(deal.breakEvenPrice()) + " on " + totals.name(deal.adUnit()))
            .toList();
    return prices.isEmpty()
        ? ""
        : " The lowest CPM worth taking"
            + (prices.size() > 1 ? ", if only that price moves: " : ": ")
            + String.join("; ", prices)
            + ".";
  }

  private String lowestPrice(@Nullable Double breakEven) {
    if (breakEven == null || breakEven <= 0) {
      return breakEven == null ? "no price is enough" : "any price";
    }
    StoredSettings settings = totals.settings();
    return Figures.atLeast(breakEven)
        + (settings.fee() > 0
            ? " (" + Figures.atLeast(settings.gross(breakEven)) + " with the fee)"
            : "");
  }

  /** How many deals a new design changed, or nothing if the run designed from no sheet. */
  public String outcome() {
    if (summary.negotiation() == null || replay) {
      return "";
    }
    List<Negotiation.Change> all = negotiation().changes();
    long added = all.stream().filter(change -> change.before() == null).count();
    long dropped = all.stream().filter(change -> change.after() == null).count();
    long altered = all.size() - added - dropped;
    StringJoiner text =
        new StringJoiner(", ", "Deals that differ from your sheet: ", ".")
            .setEmptyValue("No deal differs from your sheet.");
    Stream.of(added + " new", altered + " changed", dropped + " dropped")
        .filter(part -> !part.startsWith("0"))
        .forEach(text::add);
    return text.toString();
  }

  /** Those with a reason come first. */
  public List<Change> changes() {
    return negotiation().changes().stream()
        .sorted(Comparator.comparing(change -> change.reason() == null))
        .map(
            change ->
                new Change(
                    change.advertiser(),
                    change.adUnit(),
                    terms(change.before(), "none"),
                    terms(change.after(), "dropped")))
        .toList();
  }

  private static String terms(Negotiation.@Nullable Terms terms, String absent) {
    return terms == null
        ? absent
        : Figures.quote(terms.price()) + " / " + Figures.minimumShare(terms.minShare());
  }

  /** Why an edit or a buyer was dropped, a sentence or two each. */
  public List<String> reasons() {
    return negotiation().changes().stream()
        .map(Negotiation.Change::reason)
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }
}
