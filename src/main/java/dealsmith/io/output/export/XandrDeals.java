package dealsmith.io.output.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.config.StoredSettings;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@code xandr-deals.json}: a body for {@code POST /deal} for each deal of the proposal. */
public final class XandrDeals {
  private static final int PRIVATE_AUCTION = 2;
  private static final int FIXED_PRICE = 3;
  private static final int TOP_PRIORITY = 20;

  /**
   * The legacy kind of deal, which holds its own price and priority. Version 2 has them on a line
   * item.
   */
  private static final int VERSION = 1;

  private XandrDeals() {}

  public static Map<String, byte[]> of(Summary summary) {
    List<ExportedDeal> deals = ExportedDeal.of(summary);
    List<String> notes = new ArrayList<>();
    notes.add(
        "Each deal is inactive. Give it a profile that targets its ad_units and its targeting, or"
            + " it covers all your inventory.");
    notes.add(
        "These are version 1 deals, which Xandr keeps for legacy set-ups. If your account sells"
            + " through version 2 deals, set version to 2, and move ask_price and priority to a"
            + " line item that targets the deal.");
    if (deals.stream().anyMatch(exported -> exported.deal().priority() > TOP_PRIORITY)) {
      notes.add(
          "Xandr has 20 priorities, so an ad unit's deals from the 20th on share the lowest.");
    }
    boolean memberIds = new StoredSettings(summary).usesPreset("xandr");
    return ExportedDeal.requests(
        "xandr-deals.json",
        summary,
        notes,
        (exported, request) -> complete(exported, request, summary.input(), memberIds));
  }

  /**
   * Fills in a deal's request.
   *
   * @param memberIds whether the log names buyers by Xandr's member ids
   */
  private static void complete(
      ExportedDeal exported, ObjectNode request, Summary.Input input, boolean memberIds) {
    String advertiser = exported.deal().advertiser();
    ArrayNode missing = request.putArray("fill_in").add("deal.profile_id");
    ObjectNode deal =
        request
            .putObject("body")
            .putObject("deal")
            .put("code", exported.id())
            .put("name", exported.name())
            .put("description", exported.termsForBuyer())
            .put("active", false)
            .put("version", VERSION)
            .put("ask_price", exported.grossPrice())
            .put("currency", input.currency())
            .put("priority", Math.max(1, TOP_PRIORITY + 1 - exported.deal().priority()));
    deal.putObject("type").put("id", PRIVATE_AUCTION);
    deal.putObject("auction_type").put("id", FIXED_PRICE);
    ObjectNode buyer = deal.putObject("buyer");
    if (memberIds && advertiser.matches("\\d{1,18}")) {
      buyer.put("id", Long.parseLong(advertiser));
    } else {
      missing.add("deal.buyer.id");
    }
  }
}
