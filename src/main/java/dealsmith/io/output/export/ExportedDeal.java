package dealsmith.io.output.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.output.floors.Targeting;
import dealsmith.io.output.floors.TrafficSlices;
import dealsmith.io.output.report.Offers;
import dealsmith.io.output.report.Report;
import dealsmith.io.sheet.DealIds;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A deal of the proposal as an ad server takes it.
 *
 * @param id stays the same from run to run
 * @param offer in a plan: the offer that the deal is part of, whose status says whether to book it
 * @param grossPrice the CPM that the buyer pays, with the exchange's fee
 * @param narrowedTo the condition that the deal's impressions meet, for the buyer to read
 */
record ExportedDeal(
    String id,
    AdUnit unit,
    Targeting targeting,
    Deal deal,
    @Nullable Offer offer,
    double grossPrice,
    Optional<String> narrowedTo) {
  private static final int NAME_LENGTH = 100;

  /** Digits beyond these are the noise of dividing by the fee. */
  private static final int PRICE_DIGITS = 12;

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
    StoredSettings settings = new StoredSettings(summary);
    ObjectNode file = Json.MAPPER.createObjectNode();
    ArrayNode notes = file.putArray("notes").add(FloorFiles.UNTRIED);
    if (settings.isPlan()) {
      notes.add("Start a deal only once its status is signed.");
    }
    if (summary.input().narrowedTo() != null) {
      notes.add(
          "These deals are only for the traffic where "
              + summary.input().narrowedTo()
              + ". Add that to each deal's targeting, or the deal sells the whole ad unit.");
    }
    if (settings.feeIsMissing()) {
      notes.add(Report.NO_FEE);
    }
    vendorNotes.forEach(notes::add);
    ArrayNode requests = file.putArray("requests");
    for (ExportedDeal exported : of(summary)) {
      ObjectNode request = requests.addObject().put("advertiser", exported.deal.advertiser());
      if (exported.offer != null) {
        request.put("status", exported.offer.status());
      }
      exported.targeting.addTo(request);
      complete.accept(exported, request);
    }
    return requests.isEmpty() ? Map.of() : Map.of(name, Json.bytes(file));
  }

  /** Every ad unit's deals, in priority order. */
  static List<ExportedDeal> of(Summary summary) {
    StoredSettings settings = new StoredSettings(summary);
    TrafficSlices traffic = new TrafficSlices(summary);
    Optional<String> narrowedTo = settings.narrowedToForBuyers();
    List<ExportedDeal> deals = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      DealIds ids = new DealIds(unit.adUnit());
      for (Deal deal : unit.proposal() == null ? List.<Deal>of() : unit.proposal().deals()) {

        Optional<Offer> offer = Offers.to(deal.advertiser(), summary);
        String id =
            ids.next(
                deal.advertiser(),
                offer.stream()
                    .flatMap(own -> Offers.dealsOn(own, unit.adUnit()).stream())
                    .filter(offered -> offered.priority() == deal.priority())
                    .flatMap(offered -> Stream.ofNullable(offered.dealId()))
                    .findFirst()
                    .orElse(null));
        deals.add(
            new ExportedDeal(
                id,
                unit,
                traffic.targeting(unit.adUnit()),
                deal,
                settings.isPlan() ? offer.orElse(null) : null,
                Double.parseDouble(Figures.digits(settings.gross(deal.price()), PRICE_DIGITS)),
                narrowedTo));
      }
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
  String termsForBuyer() {
    return (targeting.where().isEmpty() ? "" : "The deal covers " + targeting.inFull() + ". ")
        + narrowedTo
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
