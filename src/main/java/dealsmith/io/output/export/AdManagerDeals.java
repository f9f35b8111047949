package dealsmith.io.output.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** {@code ad-manager-deals.json}: a preferred deal's {@code ProposalLineItem} for each deal. */
public final class AdManagerDeals {
  /** Ad Manager takes rates in multiples of this many micros. */
  private static final long RATE_STEP = 100;

  private AdManagerDeals() {}

  public static Map<String, byte[]> of(Summary summary) {
    List<ExportedDeal> deals = ExportedDeal.of(summary);
    List<String> notes = new ArrayList<>();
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
    if (IntStream.range(1, deals.size()).anyMatch(i -> outranks(deals.get(i), deals.get(i - 1)))) {
      notes.add(
          "Prices do not fall down every list, so a server that ranks deals by price will not keep"
              + " this order. Run again with terms.price-order = true.");
    }
    boolean unitIds = new StoredSettings(summary).usesPreset("ad-manager");
    return ExportedDeal.requests(
        "ad-manager-deals.json",
        summary,
        notes,
        (exported, request) -> complete(exported, request, summary.input(), unitIds));
  }

  /**
   * Fills in a deal's request.
   *
   * @param unitIds whether the log names ad units by Ad Manager's ids
   */
  private static void complete(
      ExportedDeal exported, ObjectNode request, Summary.Input input, boolean unitIds) {
    List<String> adUnits = exported.unit().loggedAdUnits();
    ArrayNode missing =
        request
            .putArray("fill_in")
            .add("proposalId")
            .add("startDateTime")
            .add("endDateTime")
            .add("estimatedMinimumImpressions")
            .add("creativePlaceholders");
    if (input.narrowedTo() != null) {
      missing.add("targeting, for: " + input.narrowedTo());
    }
    ObjectNode item = lineItem(exported, input.currency());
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

  private static boolean outranks(ExportedDeal later, ExportedDeal earlier) {
    return later.unit().adUnit().equals(earlier.unit().adUnit())
        && later.grossPrice() > earlier.grossPrice();
  }

  private static ObjectNode lineItem(ExportedDeal exported, String currency) {
    Deal deal = exported.deal();
    ObjectNode item =
        Json.MAPPER
            .createObjectNode()
            .put("name", exported.name())
            .put("lineItemType", "PREFERRED_DEAL")
            .put("rateType", "CPM")
            .put("deliveryRateType", "FRONTLOADED")
            .put(
                "estimatedMinimumImpressions",
                Math.max(
                    1,
                    Math.round(deal.minShare() > 0 ? deal.minImpressions() : deal.impressions())))
            .put("additionalTerms", exported.contractTerms());
    item.putObject("goal").put("goalType", "NONE");
    // This rate is net of an agency's commission only: it is what the buyer pays.
    item.putObject("netRate")
        .put("currencyCode", currency)
        .put("microAmount", RATE_STEP * Math.round(exported.grossPrice() * 1e6 / RATE_STEP));
    return item;
  }
}
