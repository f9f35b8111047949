package dealsmith.job.replay;

import static dealsmith.job.replay.SheetCells.shared;
import static dealsmith.job.replay.SheetCells.word;

import com.fasterxml.jackson.core.JsonProcessingException;
import dealsmith.core.policy.Policy;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.sheet.Sheet;
import dealsmith.io.text.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What {@code offers.csv} says of whole offers: their statuses and turns, and what prices assume.
 */
final class SheetOffers {
  static final List<String> STATUSES =
      Stream.of(Policy.Status.values()).map(Policy.Status::id).toList();
  static final List<String> AUCTIONS = List.of("first-price", "second-price");

  private final String name;
  private final Sheet sheet;
  private final Map<String, List<Sheet.Row>> byBuyer;
  private final Map<String, Policy.Status> statuses = new TreeMap<>();

  SheetOffers(String name, Sheet sheet) {
    this.name = name;
    this.sheet = sheet;
    byBuyer =
        sheet.rows().stream()
            .collect(
                Collectors.groupingBy(
                    row -> SheetCells.name(row, "advertiser"),
                    LinkedHashMap::new,
                    Collectors.toList()));
    byBuyer.forEach(
        (buyer, rows) ->
            shared(
                    rows,
                    "status",
                    row -> word(row, "status", STATUSES),
                    "An offer is signed or declined whole, so give all rows of "
                        + RowCounts.brief(buyer)
                        + " one status")
                .flatMap(Policy.Status::named)
                .ifPresent(status -> statuses.put(buyer, status)));
  }

  Map<String, Policy.Status> statuses() {
    return statuses;
  }

  /**
   * Whether the sheet is a plan's: it gives a turn, or has that column and no offer left to make.
   */
  boolean isPlan() {
    return sheet.hasColumn("turn")
        && (sheet.rows().stream().anyMatch(row -> row.has("turn"))
            || statuses.values().stream()
                .allMatch(
                    status -> status == Policy.Status.SIGNED || status == Policy.Status.DECLINED));
  }

  /** A plan's buyers in turn. Of those with no turn, the signed come first and the others last. */
  List<String> turns() {
    if (!isPlan()) {
      return List.of();
    }
    List<String> signed = new ArrayList<>();
    Map<Integer, String> numbered = new TreeMap<>();
    List<String> last = new ArrayList<>();
    byBuyer.forEach(
        (buyer, all) -> {
          if (statuses.get(buyer) == Policy.Status.DECLINED) {
            return;
          }
          List<Sheet.Row> rows = all.stream().filter(row -> row.has("turn")).toList();
          Optional<Integer> turn =
              shared(
                  rows,
                  "turn",
                  row -> SheetCells.place(row, "turn"),
                  "An offer is made whole, so give all rows of "
                      + RowCounts.brief(buyer)
                      + " one turn");
          if (turn.isEmpty()) {
            (statuses.get(buyer) == Policy.Status.SIGNED ? signed : last).add(buyer);
            return;
          }
          String other = numbered.put(turn.get(), buyer);
          if (other != null) {
            throw rows.get(0)
                .bad(
                    "turn",
                    RowCounts.brief(other)
                        + " has the same. Give each buyer its own turn, or leave it blank to go"
                        + " last");
          }
        });
    return Stream.of(signed, numbered.values(), last).flatMap(Collection::stream).toList();
  }

  /** What the prices of the standing deals assume, as a summary's settings would have it. */
  Map<String, Object> assumptions(List<SheetPrices> prices, Consumer<String> warnings) {
    Optional<String> auction = shared(sheet, "auction", row -> word(row, "auction", AUCTIONS));
    Optional<Double> fee = shared(sheet, "fee", row -> belowOne(row, "fee"));
    if (fee.isPresent()) {
      SheetPrices.checkGross(prices, fee.get(), warnings);
    } else if (prices.stream()
        .anyMatch(each -> each.gross().isKnown() && !each.gross().agrees(each.price()))) {
      warnings.accept(
          name
              + " has a gross_price that differs from its price, and no fee. Only price is read, so"
              + " add the column fee, or set terms.fee.");
    }
    if (auction.equals(Optional.of("first-price")) && !sheet.hasColumn("bid_shading")) {
      warnings.accept(
          name
              + " is for a first-price auction, and has no column bid_shading. Add it, or set"
              + " input.bid-shading to the shading that its prices assume.");
    }
    Map<String, Object> input = new TreeMap<>();
    auction.ifPresent(value -> input.put("auction", value));
    shared(sheet, "bid_shading", row -> belowOne(row, "bid_shading"))
        .ifPresent(value -> input.put("bid-shading", value));
    shared(sheet, "buyer_shading", SheetOffers::buyerShading)
        .ifPresent(value -> input.put("buyer-shading", value));
    return Map.of("input", input, "terms", fee.map(value -> Map.of("fee", value)).orElse(Map.of()));
  }

  private static Map<String, Double> buyerShading(Sheet.Row row) {
    String remedy = "Give each buyer's shading from 0 to below 1, as in {\"acme\": 0.3}";
    try {
      Map<String, Double> shadings =
          Json.MAPPER.readerForMapOf(Double.class).readValue(row.text("buyer_shading"));
      if (shadings == null
          || !shadings.values().stream().allMatch(each -> each != null && each >= 0 && each < 1)) {
        throw row.bad("buyer_shading", remedy);
      }
      return shadings;
    } catch (JsonProcessingException e) {
      throw row.bad("buyer_shading", remedy);
    }
  }

  private static double belowOne(Sheet.Row row, String column) {
    if (row.share(column) == 1) {
      throw row.bad(column, "Give a number from 0 to below 1");
    }
    return row.share(column);
  }
}
