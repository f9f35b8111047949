package dealsmith.io.input.format.json;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.source.JsonLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the bids in the JSON records that a column mapping alone cannot describe. */
final class JsonLayouts {
  private static final Set<String> AUCTION_ENDPOINTS =
      Set.of("/openrtb2/auction", "/openrtb2/amp", "/openrtb2/video");

  private JsonLayouts() {}

  /**
   * The records that the columns are looked up in, with a {@link SkipReason} for a bid left out.
   *
   * @param number how many records stand before this one
   */
  static List<?> bids(JsonLayout layout, Map<?, ?> record, long number) {
    return switch (layout) {
      case PLAIN -> List.of(record);
      case PREBID_JS -> prebid(record);
      case OPENRTB -> openRtb(record, number);
    };
  }

  /**
   * The bids of an auctionEnd event, each with the event's id and time, or a bidResponse event
   * itself. Either may be wrapped as {@code {eventType, args}}. Other events repeat those bids.
   */
  private static List<?> prebid(Map<?, ?> record) {
    Map<?, ?> event = record.get("args") instanceof Map<?, ?> args ? args : record;
    Object type = record.get("eventType");
    if (type != null && !List.of("auctionEnd", "bidResponse").contains(type)) {
      return List.of();
    }
    if (event.containsKey("cpm")) {
      return List.of(withBindingFloor(event));
    }
    List<Map<Object, Object>> bids = new ArrayList<>();
    for (String list : List.of("bidsReceived", "bidsRejected")) {
      for (Map<?, ?> bid : objects(event.get(list))) {
        Map<Object, Object> row = withBindingFloor(bid);
        row.putIfAbsent("auctionId", event.get("auctionId"));
        row.putIfAbsent("timestamp", event.get("timestamp"));
        if (list.equals("bidsRejected")) {
          row.putIfAbsent("rejectionReason", "rejected");
        }
        bids.add(row);
      }
    }
    return bids;
  }

  /**
   * A copy of a bid, without the value of a floor that did not bind it. Unless the bid says
   * otherwise, floors are enforced and deals are exempt, as the floors module has it by default.
   */
  private static Map<Object, Object> withBindingFloor(Map<?, ?> bid) {
    Map<Object, Object> row = new HashMap<>(bid);
    Map<?, ?> floor = object(bid.get("floorData"));
    Map<?, ?> rules = object(floor.get("enforcements"));
    boolean deal = Cell.textOf(bid.get("dealId")) != null;
    boolean binds =
        (on(rules.get("enforceJS"), true) && (!deal || on(rules.get("floorDeals"), false)))
            || String.valueOf(bid.get("rejectionReason"))
                .toLowerCase(Locale.ROOT)
                .contains("floor");
    if (!binds && !floor.isEmpty()) {
      Map<Object, Object> signalled = new HashMap<>(floor);
      signalled.put("floorValue", null);
      row.put("floorData", signalled);
    }
    return row;
  }

  /**
   * Each bid of the response, with its {@code seat}, {@code cur}, {@code imp}, {@code slot}, {@code
   * request} and {@code record}.
   */
  private static List<?> openRtb(Map<?, ?> record, long number) {
    Object endpoint = anyCase(record, "Type");
    if (endpoint != null && !AUCTION_ENDPOINTS.contains(endpoint.toString())) {
      return List.of();
    }
    Map<?, ?> response =
        anyCase(record, "Response") instanceof Map<?, ?> found
            ? found
            : object(anyCase(record, "AuctionResponse"));
    Map<?, ?> request = object(anyCase(record, "Request"));
    Object start = anyCase(record, "StartTime");
    // A pair that names no endpoint may be one bidder's part of an auction, so ids alone count.
    // Records that are alike to the instant are copies; without a time, only their places differ.
    Cell content = () -> start + " " + response;
    Long identity = endpoint == null ? null : content.hash(start == null ? number : 0);
    Object currency = Objects.requireNonNullElse(response.get("cur"), "USD");
    List<Map<Object, Object>> bids = new ArrayList<>();
    for (Map<?, ?> seat : objects(response.get("seatbid"))) {
      for (Map<?, ?> bid : objects(seat.get("bid"))) {
        Map<Object, Object> row = new HashMap<>(bid);
        row.put("seat", seat.get("seat"));
        row.put("cur", currency);
        row.put("request", request);
        row.put("record", identity);
        row.put("StartTime", start);
        for (Map<?, ?> imp : objects(request.get("imp"))) {
          if (Objects.equals(Cell.textOf(imp.get("id")), Cell.textOf(bid.get("impid")))) {
            Object tag = imp.get("tagid");
            row.put("imp", imp);
            row.put("slot", Cell.textOf(tag) != null ? tag : object(imp.get("ext")).get("gpid"));
            row.put("bidfloorcur", Objects.requireNonNullElse(imp.get("bidfloorcur"), "USD"));
          }
        }
        bids.add(row);
      }
    }
    boolean test =
        on(request.get("test"), false)
            || on(object(anyCase(record, "VideoRequest")).get("test"), false);
    return test ? Collections.nCopies(bids.size(), SkipReason.TEST_REQUEST) : bids;
  }

  /** A flag, as a boolean, a number or the text of either. */
  private static boolean on(@Nullable Object flag, boolean ifAbsent) {
    String text = Cell.textOf(flag);
    return text == null ? ifAbsent : text.equals("1") || text.equalsIgnoreCase("true");
  }

  private static @Nullable Object anyCase(Map<?, ?> record, String name) {
    if (!record.containsKey(name)) {
      for (Map.Entry<?, ?> field : record.entrySet()) {
        if (name.equalsIgnoreCase(field.getKey().toString())) {
          return field.getValue();
        }
      }
    }
    return record.get(name);
  }

  private static Map<?, ?> object(@Nullable Object node) {
    return node instanceof Map<?, ?> map ? map : Map.of();
  }

  private static List<Map<?, ?>> objects(@Nullable Object node) {
    List<Map<?, ?>> objects = new ArrayList<>();
    for (Object element : node instanceof List<?> list ? list : List.of()) {
      if (element instanceof Map<?, ?> map) {
        objects.add(map);
      }
    }
    return objects;
  }
}
