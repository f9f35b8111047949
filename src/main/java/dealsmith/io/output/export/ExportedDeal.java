package dealsmith.io.output.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.report.Offers;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * A deal of the proposal as an ad server takes it.
 *
 * @param id stays the same from run to run
 * @param grossPrice the CPM that the buyer pays, with the exchange's fee
 * @param narrowedTo the condition that the deal's impressions meet, for the buyer to read
 */
record ExportedDeal(
    String id, AdUnit unit, Deal deal, double grossPrice, Optional<String> narrowedTo) {
  /** What every export for a vendor's API says of itself. */
  private static final String UNTRIED =
      "Written from the vendor's documentation, and never tried on a live account. Add the fields"
          + " under fill_in before you send a request.";

  static final String NO_FEE =
      "terms.fee is 0, so the deals and term sheets book net prices as gross, and the exchange's"
          + " cut would come out of your revenue. Set terms.fee to that cut, such as 0.2.";

  private static final int NAME_LENGTH = 100;

  /** The notes that every file of requests opens with. */
  static List<String> notes(Summary summary) {
    List<String> notes = new ArrayList<>(List.of(UNTRIED));
    if (summary.input().narrowedTo() != null) {
      notes.add(
          "These deals are only for the traffic where "
              + summary.input().narrowedTo()
              + ". Add that to each deal's targeting, or the deal sells the whole ad unit.");
    }
    if (new StoredSettings(summary).feeIsMissing()) {
      notes.add(NO_FEE);
    }
    return notes;
  }

  static List<ExportedDeal> of(Summary summary) {
    StoredSettings terms = new StoredSettings(summary);
    return summary.adUnits().stream().flatMap(unit -> of(unit, terms).stream()).toList();
  }

  /** An ad unit's deals, in priority order. */
  static List<ExportedDeal> of(AdUnit unit, StoredSettings terms) {
    Proposal proposal = unit.proposal();
    Map<String, Integer> tiers = new HashMap<>();
    List<ExportedDeal> deals = new ArrayList<>();
    Optional<String> narrowedTo = terms.narrowedToForBuyers();
    for (Deal deal : proposal == null ? List.<Deal>of() : proposal.deals()) {
      String pair =
          UUID.nameUUIDFromBytes((unit.adUnit() + "\0" + deal.advertiser()).getBytes(UTF_8))
              .toString()
              .replace("-", "");
      String id =
          "ds-" + pair.substring(0, 16) + "-" + tiers.merge(deal.advertiser(), 1, Integer::sum);
      deals.add(new ExportedDeal(id, unit, deal, terms.gross(deal.price()), narrowedTo));
    }
    return deals;
  }

  /** A name for people, which is distinct and short enough for every server. */
  String name() {
    String name = deal.advertiser() + " on " + unit.adUnit();
    int length = Math.min(NAME_LENGTH, name.codePointCount(0, name.length()));
    return name.substring(0, name.offsetByCodePoints(0, length)) + " (" + id + ")";
  }

  /** The terms that no ad server enforces, for the buyer to read. */
  String contractTerms() {
    return narrowedTo
            .map(condition -> "The deal covers only impressions where " + condition + ". ")
            .orElse("")
        + (deal.minShare() > 0
            ? "The buyer takes at least "
                + Offers.share(deal.minShare())
                + " of the impressions offered to this deal. "
            : "")
        + "The buyer leaves the open auction on this inventory.";
  }
}
