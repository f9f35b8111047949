package dealsmith.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The floors that the log shows on one of its ad units, as CPMs. A bid with no floor counts as 0.
 *
 * @param adUnit as logged, so never the name of a package
 * @param keys the names that a floors server looks the ad unit up by, where those are not its name
 * @param segment the {@link Segment#values} of the part of the ad unit that has these floors;
 *     absent if the ad unit is not split
 */
public record LoggedFloor(
    String adUnit,
    @Nullable List<String> keys,
    double lowest,
    double highest,
    @Nullable Map<String, String> segment) {
  /** The floors on an ad unit that is not split. */
  public LoggedFloor(String adUnit, @Nullable List<String> keys, double lowest, double highest) {
    this(adUnit, keys, lowest, highest, null);
  }
}
