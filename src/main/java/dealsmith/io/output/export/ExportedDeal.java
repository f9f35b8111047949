package dealsmith.io.output.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.report.Offers;
import dealsmith.io.output.report.Report;
import dealsmith.io.sheet.DealIds;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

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

  private static final int NAME_LENGTH = 100;

  /**
   * A file of requests for a vendor's API, one for each deal, or no file if there are no deals.
   *
   * @param vendorNotes what the publisher has to know about this vendor's requests
   * @param complete adds {@code fill_in} and {@code body} to a deal's request
   */
  static Map<String, byte[]> requests(
      String name,
      Summary summary,
      List<String> vendorNotes,
      BiConsumer<ExportedDeal, ObjectNode> complete) {
    ObjectNode file = Json.MAPPER.createObjectNode();
    ArrayNode notes = file.putArray("notes").add(UNTRIED);
    if (summary.input().narrowedTo() != null) {
      notes.add(
          "These deals are only for the traffic where "
              + summary.input().narrowedTo()
              + ". Add that to each deal's targeting, or the deal sells the whole ad unit.");
    }
    if (new StoredSettings(summary).feeIsMissing()) {
      notes.add(Report.NO_FEE);
    }
    vendorNotes.forEach(notes::add);
    ArrayNode requests = file.putArray("requests");
    for (ExportedDeal exported : of(summary)) {
      ObjectNode request = requests.addObject().put("advertiser", exported.deal.advertiser());
      exported.unit.loggedAdUnits().forEach(request.putArray("ad_units")::add);
      complete.accept(exported, request);
    }
    return requests.isEmpty() ? Map.of() : Map.of(name, Json.bytes(file));
  }

  static List<ExportedDeal> of(Summary summary) {
    StoredSettings settings = new StoredSettings(summary);
    return summary.adUnits().stream()
        .flatMap(unit -> of(summary, unit, settings).stream())
        .toList();
  }

  /** An ad unit's deals, in priority order. */
  static List<ExportedDeal> of(Summary summary, AdUnit unit, StoredSettings settings) {
    Proposal proposal = unit.proposal();
    List<ExportedDeal> deals = new ArrayList<>();
    Optional<String> narrowedTo = settings.narrowedToForBuyers();
    for (Deal deal : proposal == null ? List.<Deal>of() : proposal.deals()) {
      int place =
          (int)
              deals.stream()
                  .filter(other -> other.deal.advertiser().equals(deal.advertiser()))
                  .count();
      String id =
          Offers.standing(summary).stream()
              .filter(offer -> offer.advertiser().equals(deal.advertiser()))
              .flatMap(offer -> offer.lines().stream())
              .filter(
                  line -> line.adUnit().equals(unit.adUnit()) && line.priority() == deal.priority())
              .flatMap(line -> Stream.ofNullable(line.dealId()))
              .findFirst()
              .orElse(DealIds.made(unit.adUnit(), deal.advertiser(), place + 1));
      deals.add(new ExportedDeal(id, unit, deal, settings.gross(deal.price()), narrowedTo));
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
                + Figures.minimumShare(deal.minShare())
                + " of the impressions offered to this deal. "
            : "")
        + "The buyer leaves the open auction on this inventory.";
  }
}
