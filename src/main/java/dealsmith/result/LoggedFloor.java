package dealsmith.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The floors that the log shows on one of its ad units, as CPMs. A bid with no floor counts as 0.
 *
 * @param adUnit as logged, so never the name of a package
 * @param keys the names that a floors server looks the ad unit up by, where those are not its name
 */
public record LoggedFloor(
    String adUnit, @Nullable List<String> keys, double lowest, double highest) {}
