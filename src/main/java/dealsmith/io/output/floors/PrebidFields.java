package dealsmith.io.output.floors;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The fields of a floors schema that tell buyers and segments apart. Prebid.js takes any field that
 * page code defines. Prebid Server has a fixed list, and its own words for countries and devices.
 */
final class PrebidFields {
  static final String BIDDER = "bidder";

  private static final String COUNTRY = "country";
  private static final String DEVICE = "deviceType";
  private static final List<String> EVERYWHERE = List.of("size", "mediaType", "domain", "gptSlot");
  private static final List<String> ON_SERVERS =
      List.of("siteDomain", "pubDomain", "bundle", "channel");

  /** The servers' device types, by what logs call them. The numbers are OpenRTB's. */
  private static final Map<String, String> DEVICES =
      Map.of(
          "phone",
          "phone",
          "mobile",
          "phone",
          "smartphone",
          "phone",
          "4",
          "phone",
          "tablet",
          "tablet",
          "5",
          "tablet",
          "desktop",
          "desktop",
          "computer",
          "desktop",
          "pc",
          "desktop",
          "2",
          "desktop");

  /** The three-letter codes of ISO 3166, which OpenRTB uses, by two-letter code. */
  private static final Map<String, String> COUNTRIES =
      Stream.of(Locale.getISOCountries())
          .collect(
              toMap(
                  code -> code,
                  code -> new Locale.Builder().setRegion(code).build().getISO3Country()));

  private final FloorsServer target;
  private final boolean serversOwnLog;

  /**
   * @param serversOwnLog whether the log's values are those of the OpenRTB requests themselves
   */
  PrebidFields(FloorsServer target, boolean serversOwnLog) {
    this.target = target;
    this.serversOwnLog = serversOwnLog;
  }

  /** A segment's values by field, less those that the server has no field or no word for. */
  Map<String, String> of(Map<String, String> segment) {
    Map<String, String> values = new LinkedHashMap<>();
    segment.forEach(
        (column, value) ->
            field(column)
                .ifPresent(
                    field -> value(field, value).ifPresent(known -> values.put(field, known))));
    return values;
  }

  private Optional<String> field(String column) {
    String plain = column.replaceAll("[^A-Za-z]", "").toLowerCase(Locale.ROOT);
    Optional<String> builtIn = EVERYWHERE.stream().filter(plain::equalsIgnoreCase).findFirst();
    if (!target.isPrebidServer()) {
      return Optional.of(builtIn.orElse(column));
    } else if (plain.matches(".*country(code)?|geo")) {
      return Optional.of(COUNTRY);
    } else if (plain.matches(".*device(type|category)?")) {
      return Optional.of(DEVICE);
    }
    return builtIn.or(() -> ON_SERVERS.stream().filter(plain::equalsIgnoreCase).findFirst());
  }

  private Optional<String> value(String field, String logged) {
    if (target.isPrebidServer() && field.equals(DEVICE)) {
      return Optional.ofNullable(DEVICES.get(logged.toLowerCase(Locale.ROOT)));
    }
    // The server in Go takes a request's country as it is written.
    if (target.isPrebidServer()
        && field.equals(COUNTRY)
        && !(serversOwnLog && target == FloorsServer.PREBID_SERVER_GO)) {
      String code = logged.toUpperCase(Locale.ROOT);
      return Optional.of(COUNTRIES.getOrDefault(code, code)).filter(COUNTRIES::containsValue);
    }
    return Optional.of(logged).filter(value -> !value.equals(ModelGroup.ANY));
  }

  /** Those of some fields that the page has to define. */
  List<String> needingPageCode(Collection<String> fields) {
    return fields.stream()
        .filter(field -> !target.isPrebidServer() && !EVERYWHERE.contains(field))
        .toList();
  }

  /** A script that defines fields in Prebid.js. */
  static String pageCode(List<String> fields) {
    boolean segments = fields.stream().anyMatch(field -> !field.equals(BIDDER));
    return """
    // Run this on every page, before the floors file is loaded and before the first auction.
    // Without it, Prebid.js rejects the whole file.
    window.pbjs = window.pbjs || {};
    pbjs.que = pbjs.que || [];
    pbjs.que.push(function () {
    %s  pbjs.mergeConfig({floors: {additionalSchemaFields: {
    %s
      }}});
    });
    """
        .formatted(
            segments
                ? """
                  // Your page supplies each segment's value, spelled as in the bid log: for the whole page
                  // in window.dealsmithSegment = {field: value}, or for one ad unit in its ortb2Imp.ext.data.
                  const segment = field => request =>
                    String(request?.ortb2Imp?.ext?.data?.[field] ?? window.dealsmithSegment?.[field] ?? '*');
                """
                : "",
            fields.stream().map(PrebidFields::definition).collect(joining(",\n")));
  }

  private static String definition(String field) {
    String quoted = new TextNode(field).toString();
    return field.equals(BIDDER)
        ? "    bidder: (request, bid) => request?.bidder ?? bid?.bidder"
        : "    " + quoted + ": segment(" + quoted + ")";
  }
}
