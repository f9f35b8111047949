package dealsmith.log.format;

import dealsmith.settings.InputSettings.JsonLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the bids in the JSON records that a column mapping alone cannot describe. */
final class JsonLayouts {
  private JsonLayouts() {}

  /** The records that the columns are looked up in. */
  static List<?> bids(JsonLayout layout, Map<?, ?> record) {
    return switch (layout) {
      case PLAIN -> List.of(record);
      case PREBID_JS -> prebid(record);
      case OPENRTB -> openRtb(record);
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
      return List.of(event);
    }
    List<Map<Object, Object>> bids = new ArrayList<>();
    for (String list : List.of("bidsReceived", "bidsRejected")) {
      for (Map<?, ?> bid : objects(event.get(list))) {
        Map<Object, Object> row = new HashMap<>(bid);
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
   * Each bid of the response, with its {@code seat}, {@code cur}, {@code imp} and {@code request}.
   */
  private static List<?> openRtb(Map<?, ?> record) {
    if (!"/openrtb2/auction"
            .equals(Objects.requireNonNullElse(either(record, "Type"), "/openrtb2/auction"))
        || !(either(record, "Response") instanceof Map<?, ?> response)) {
      return List.of();
    }
    Map<?, ?> request = either(record, "Request") instanceof Map<?, ?> found ? found : Map.of();
    Object currency = Objects.requireNonNullElse(response.get("cur"), "USD");
    List<Map<Object, Object>> bids = new ArrayList<>();
    for (Map<?, ?> seat : objects(response.get("seatbid"))) {
      for (Map<?, ?> bid : objects(seat.get("bid"))) {
        Map<Object, Object> row = new HashMap<>(bid);
        row.put("seat", seat.get("seat"));
        row.put("cur", currency);
        row.put("request", request);
        row.put("StartTime", either(record, "StartTime"));
        for (Map<?, ?> imp : objects(request.get("imp"))) {
          if (Objects.equals(Cell.textOf(imp.get("id")), Cell.textOf(bid.get("impid")))) {
            row.put("imp", imp);
            row.put("bidfloorcur", Objects.requireNonNullElse(imp.get("bidfloorcur"), "USD"));
          }
        }
        bids.add(row);
      }
    }
    return bids;
  }

  private static @Nullable Object either(Map<?, ?> record, String name) {
    return record.containsKey(name) ? record.get(name) : record.get(name.toLowerCase(Locale.ROOT));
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
