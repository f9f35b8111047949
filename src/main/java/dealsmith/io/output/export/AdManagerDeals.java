package dealsmith.io.output.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.config.ContractTerms;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.Deal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code ad-manager-deals.json}: a preferred deal's {@code ProposalLineItem} for each deal. */
public final class AdManagerDeals {
  /** Ad Manager takes rates in multiples of this many micros. */
  private static final long RATE_STEP = 100;

  private AdManagerDeals() {}

  public static Map<String, byte[]> of(Summary summary) {
    StoredSettings settings = new StoredSettings(summary);
    ContractTerms contract = settings.contract();
    Double logDays = settings.logDays();
    Long days = contract.days();
    Double logs = (logDays == null || days == null) ? null : Double.valueOf(days / logDays);
    List<String> notes = new ArrayList<>();
    notes.add(
        "Create one programmatic proposal per advertiser, and pass its bodies to"
            + " createProposalLineItems.");
    notes.add(
        logs != null
            ? "estimatedMinimumImpressions is for the days from "
                + contract.start()
                + " to "
                + contract.end()
                + "."
            : "estimatedMinimumImpressions is for the period of the log"
                + (logDays == null
                    ? ""
                    : ", which is " + Figures.count(logDays) + (logDays == 1 ? " day" : " days"))
                + ", not for the deal's. Set term-sheet.start and term-sheet.end"
                + (logDays == null ? ", and input.days," : "")
                + " to have it worked out for the deal's own dates.");
    notes.add(
        "requestPlatformTargeting takes the inventory to be web pages. Change BROWSER to MOBILE_APP"
            + " for an app, or to VIDEO_PLAYER for in-stream video.");
    if (FloorFiles.outOfPriceOrder(summary)) {
      notes.add(FloorFiles.PRICE_ORDER);
    }
    boolean unitIds = settings.usesPreset("ad-manager");
    return ExportedDeal.requests(
        "ad-manager-deals.json",
        summary,
        notes,
        (exported, request) -> complete(exported, request, summary.input(), unitIds, logs));
  }

  /**
   * Fills in a deal's request.
   *
   * @param unitIds whether the log names ad units by Ad Manager's ids
   * @param logs the deal's period as a multiple of the log's, where both are known
   */
  private static void complete(
      ExportedDeal exported,
      ObjectNode request,
      Summary.Input input,
      boolean unitIds,
      @Nullable Double logs) {
    List<String> adUnits = exported.unit().loggedAdUnits();
    ArrayNode missing =
        request
            .putArray("fill_in")
            .add("proposalId")
            .add("startDateTime")
            .add("endDateTime")
            .add("creativePlaceholders");
    if (logs == null) {
      missing.add("estimatedMinimumImpressions");
    }
    if (!exported.targeting().where().isEmpty()) {
      missing.add("targeting, for: " + exported.targeting().inFull());
    }
    if (input.narrowedTo() != null) {
      missing.add("targeting, for: " + input.narrowedTo());
    }
    ObjectNode item = lineItem(exported, input.currency(), logs == null ? 1 : logs);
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

  /** The rate that the buyer pays, in millionths of the currency. */
  static long micros(ExportedDeal exported) {
    return RATE_STEP * Math.round(exported.grossPrice() * 1e6 / RATE_STEP);
  }

  /** The minimum, or else the expected impressions, over a multiple of the log's period. */
  static long minimum(ExportedDeal exported, double logs) {
    Deal deal = exported.deal();
    return Math.max(
        1, Math.round(logs * (deal.minShare() > 0 ? deal.minImpressions() : deal.impressions())));
  }

  private static ObjectNode lineItem(ExportedDeal exported, String currency, double logs) {
    ObjectNode item =
        Json.MAPPER
            .createObjectNode()
            .put("name", exported.name())
            .put("lineItemType", "PREFERRED_DEAL")
            .put("rateType", "CPM")
            .put("deliveryRateType", "FRONTLOADED")
            .put("estimatedMinimumImpressions", minimum(exported, logs))
            .put("additionalTerms", exported.termsForBuyer());
    item.putObject("goal").put("goalType", "NONE");
    // This rate is net of an agency's commission only: it is what the buyer pays.
    item.putObject("netRate").put("currencyCode", currency).put("microAmount", micros(exported));
    return item;
  }
}
