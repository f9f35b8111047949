package dealsmith.io.output.floors;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;

/**
 * The traffic that one of a summary's ad units stands for.
 *
 * @param adUnits as logged: the ad unit itself, or a package's members
 * @param values for a segment: its value in each column
 * @param except for the rest of an ad unit: the segments that are not part of it
 */
public record Targeting(
    List<String> adUnits, Map<String, String> values, List<Map<String, String>> except) {
  /**
   * Words to follow the ad units, such as "where country is US". They are empty for all traffic.
   */
  public String where() {
    if (!values.isEmpty()) {
      return "where " + words(values);
    }
    return except.isEmpty()
        ? ""
        : except.stream().map(Targeting::words).collect(joining("; or ", "except where ", ""));
  }

  /** The ad units, and which of their traffic. */
  public String inFull() {
    return (String.join(", ", adUnits) + " " + where()).strip();
  }

  /** Adds {@code ad_units} to a request and, for part of their traffic, {@code targeting}. */
  public void addTo(ObjectNode request) {
    adUnits.forEach(request.putArray("ad_units")::add);
    if (!where().isEmpty()) {
      request.put("targeting", where());
    }
  }

  private static String words(Map<String, String> segment) {
    return segment.entrySet().stream()
        .map(column -> column.getKey() + " is " + column.getValue())
        .collect(joining(" and "));
  }
}
