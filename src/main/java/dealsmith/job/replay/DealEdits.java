package dealsmith.job.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.row.RowCounts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Makes a user's edits to one list of deals in a summary take effect, or refuses them. */
final class DealEdits {
  private DealEdits() {}

  /** Checks a list whose terms are valid, and puts it in the order of its priorities. */
  static void apply(ArrayNode list, String where, Consumer<String> warnings) {
    List<JsonNode> deals = new ArrayList<>();
    list.forEach(deals::add);
    for (JsonNode deal : deals) {
      String place = where + ", deal of " + RowCounts.brief(deal.path("advertiser").asText());
      new DealFigures(field -> figure(deal, field, place), false)
          .check(place, deal.path("price").asDouble(), deal.path("min_share").asDouble(), warnings);
    }
    if (deals.stream().anyMatch(deal -> deal.has("priority"))) {
      list.removeAll().addAll(byPriority(deals, where));
    }
  }

  private static Optional<BigDecimal> figure(JsonNode deal, String field, String where) {
    JsonNode value = deal.path(field);
    if (deal.hasNonNull(field) && !(value.isNumber() && Double.isFinite(value.asDouble()))) {
      throw DealsmithException.input(
          where + ": " + field + " is " + RowCounts.brief(value.toString()) + ". Remove it.");
    }
    return value.isNumber() ? Optional.of(value.decimalValue()) : Optional.empty();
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

  /** As it does down every list that was not reordered. */
  private static boolean reachFalls(List<JsonNode> deals) {
    double[] reach =
        deals.stream()
            .filter(deal -> deal.has("reach"))
            .mapToDouble(deal -> deal.path("reach").asDouble())
            .toArray();
    return IntStream.range(1, reach.length).allMatch(i -> reach[i] <= reach[i - 1]);
  }
}
