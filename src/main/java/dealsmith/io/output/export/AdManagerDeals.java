package dealsmith.io.output.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.output.advice.StatedTerms;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** {@code ad-manager-deals.json}: a preferred deal's {@code ProposalLineItem} for each deal. */
public final class AdManagerDeals {
  /** Ad Manager takes rates in multiples of this many micros. */
  private static final long RATE_STEP = 100;

  private AdManagerDeals() {}

  public static Map<String, byte[]> of(Summary summary) {
    List<Booking> bookings = Booking.of(summary);
    if (bookings.isEmpty()) {
      return Map.of();
    }
    ObjectNode file = Json.MAPPER.createObjectNode();
    ArrayNode notes = file.putArray("notes");
    Booking.notes(summary).forEach(notes::add);
    notes.add(
        "Create one programmatic proposal per advertiser, and pass its bodies to"
            + " createProposalLineItems.");
    Night night = summary.night();
    notes.add(
        "estimatedMinimumImpressions is for the period of the log"
            + (night == null ? "" : ", which is " + Figures.count(night.designedOn().size(), "day"))
            + ", not for the deal's. Divide it by the log's days, and multiply it by the days from"
            + " startDateTime to endDateTime.");
    notes.add(
        "requestPlatformTargeting takes the inventory to be web pages. Change BROWSER to MOBILE_APP"
            + " for an app, or to VIDEO_PLAYER for in-stream video.");
    if (IntStream.range(1, bookings.size())
        .anyMatch(i -> outranks(bookings.get(i), bookings.get(i - 1)))) {
      notes.add(
          "Prices do not fall down every list, so a server that ranks deals by price will not keep"
              + " this order. Run again with terms.price-order = true.");
    }
    boolean unitIds = new StatedTerms(summary).usesPreset("ad-manager");
    ArrayNode requests = file.putArray("requests");
    for (Booking booking : bookings) {
      List<String> adUnits = booking.unit().loggedAdUnits();
      ObjectNode request = requests.addObject().put("advertiser", booking.deal().advertiser());
      adUnits.forEach(request.putArray("ad_units")::add);
      ArrayNode missing =
          request
              .putArray("fill_in")
              .add("proposalId")
              .add("startDateTime")
              .add("endDateTime")
              .add("estimatedMinimumImpressions")
              .add("creativePlaceholders");
      if (summary.input().narrowedTo() != null) {
        missing.add("targeting, for: " + summary.input().narrowedTo());
      }
      ObjectNode item = lineItem(booking, summary.input().currency());
      request.set("body", item);
      ObjectNode targeting = item.putObject("targeting");
      ArrayNode targeted = targeting.putObject("inventoryTargeting").putArray("targetedAdUnits");
      targeting
          .putObject("requestPlatformTargeting")
          .putArray("targetedRequestPlatforms")
          .add("BROWSER");
      if (unitIds && adUnits.stream().allMatch(name -> name.matches("\\d+"))) {
        adUnits.forEach(
            id -> targeted.addObject().put("adUnitId", id).put("includeDescendants", false));
      } else {
        missing.add("targeting.inventoryTargeting.targetedAdUnits");
      }
    }
    return Map.of("ad-manager-deals.json", Json.bytes(file));
  }

  private static boolean outranks(Booking later, Booking earlier) {
    return later.unit().adUnit().equals(earlier.unit().adUnit())
        && later.grossPrice() > earlier.grossPrice();
  }

  private static ObjectNode lineItem(Booking booking, String currency) {
    Deal deal = booking.deal();
    ObjectNode item =
        Json.MAPPER
            .createObjectNode()
            .put("name", booking.name())
            .put("lineItemType", "PREFERRED_DEAL")
            .put("rateType", "CPM")
            .put("deliveryRateType", "FRONTLOADED")
            .put(
                "estimatedMinimumImpressions",
                Math.max(
                    1,
                    Math.round(deal.minShare() > 0 ? deal.minImpressions() : deal.impressions())))
            .put("additionalTerms", booking.contractTerms());
    item.putObject("goal").put("goalType", "NONE");
    // This rate is net of an agency's commission only: it is what the buyer pays.
    item.putObject("netRate")
        .put("currencyCode", currency)
        .put("microAmount", RATE_STEP * Math.round(booking.grossPrice() * 1e6 / RATE_STEP));
    return item;
  }
}
