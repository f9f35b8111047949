package dealsmith.job.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.row.RowCounts;
import dealsmith.result.Deal;
import dealsmith.result.Offer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Makes a user's edits to a summary's deals take effect, or refuses them. */
final class SummaryEdits {
  private SummaryEdits() {}

  /** Checks a list whose terms are valid, and puts it in the order of its priorities. */
  static void apply(ArrayNode list, String where, Consumer<String> warnings) {
    List<JsonNode> deals = new ArrayList<>();
    list.forEach(deals::add);
    for (JsonNode deal : deals) {
      String place = where + ", deal of " + RowCounts.brief(deal.path("advertiser").asText());
      new DealFigures(place, field -> figure(deal, field, place))
          .checkMinimum(deal.path("price").asDouble(), deal.path("min_share").asDouble(), warnings);
    }
    if (deals.stream().anyMatch(deal -> deal.has("priority"))) {
      list.removeAll().addAll(byPriority(deals, where));
    }
  }

  /** An offer's lines only repeat the ad units' deals, so an edit to a line alone is refused. */
  static void requireUnedited(String where, String buyer, Offer.Line line, List<Deal> onItsAdUnit) {
    List<Deal> own = onItsAdUnit.stream().filter(deal -> deal.advertiser().equals(buyer)).toList();
    if (!own.isEmpty()
        && own.stream()
            .allMatch(
                deal ->
                    unedited(deal)
                        && (deal.price() != line.price() || deal.minShare() != line.minShare()))) {
      throw DealsmithException.input(
          where
              + ": price or min_share was changed under offers, which only reports. Edit"
              + " offers.csv, or the deals of the ad unit's proposal.");
    }
  }

  private static boolean unedited(Deal deal) {
    return Math.abs(deal.price() * deal.impressions() / 1000 - deal.payment())
            <= 1e-9 * deal.payment()
        && Math.abs(deal.minShare() * deal.reach() - deal.minImpressions()) <= 1e-9 * deal.reach();
  }

  private static RoundedNumber figure(JsonNode deal, String field, String where) {
    JsonNode value = deal.path(field);
    if (deal.hasNonNull(field) && !(value.isNumber() && Double.isFinite(value.asDouble()))) {
      throw DealsmithException.input(
          where + ": " + field + " is " + RowCounts.brief(value.toString()) + ". Remove it.");
    }
    return value.isNumber() ? RoundedNumber.exactly(value.asDouble()) : RoundedNumber.MISSING;
  }

  private static List<JsonNode> byPriority(List<JsonNode> deals, String where) {
    Set<Integer> taken = new HashSet<>();
    for (JsonNode deal : deals) {
      JsonNode priority = deal.path("priority");
      if (!priority.isInt() || priority.asInt() < 1 || !taken.add(priority.asInt())) {
        throw DealsmithException.input(
            where
                + ": the priority of "
                + RowCounts.brief(deal.path("advertiser").asText())
                + " is "
                + (priority.isMissingNode() ? "missing" : RowCounts.brief(priority.toString()))
                + ". Give each deal of the list a whole number of its own, from 1.");
      }
    }
    List<JsonNode> sorted =
        deals.stream().sorted(Comparator.comparing(deal -> deal.path("priority").asInt())).toList();
    if (!sorted.equals(deals) && reachFalls(sorted) && !reachFalls(deals)) {
      throw DealsmithException.input(
          where
              + ": deals were moved in the list, but each kept its priority. Number priority in the"
              + " order that you want.");
    }
    return sorted;
  }

  /**
   * Whether fewer impressions reach each deal than the one before, as in a list that was not moved.
   */
  private static boolean reachFalls(List<JsonNode> deals) {
    double[] reach =
        deals.stream()
            .filter(deal -> deal.has("reach"))
            .mapToDouble(deal -> deal.path("reach").asDouble())
            .toArray();
    return IntStream.range(1, reach.length).allMatch(i -> reach[i] <= reach[i - 1]);
  }
}
