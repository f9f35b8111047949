package dealsmith.result;

import java.util.Map;

/**
 * The auctions of one ad unit that share the values of the {@code ad-units.split-by} columns.
 *
 * @param adUnit the ad unit as logged, or the package that holds it
 * @param values by column. It is empty for the rest: all of the ad unit that no other segment has
 */
public record Segment(String adUnit, Map<String, String> values) {}
