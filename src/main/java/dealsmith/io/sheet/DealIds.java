package dealsmith.io.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The ids of deals that a sheet has not named. They stay the same from run to run. */
public final class DealIds {
  private final String adUnit;
  private final Map<String, Integer> tiers = new HashMap<>();

  /** For one ad unit, whose deals are to be named in priority order. */
  public DealIds(String adUnit) {
    this.adUnit = adUnit;
  }

  /** The id of the ad unit's next deal: the one that it was given, or else one made for it. */
  public String next(String buyer, @Nullable String given) {
    return Objects.requireNonNullElse(
        given, made(adUnit, buyer, tiers.merge(buyer, 1, Integer::sum)));
  }

  /**
   * The id of a buyer's deal on an ad unit, given its place among that buyer's deals there, from 1.
   */
  public static String made(String adUnit, String buyer, int tier) {
    String pair =
        UUID.nameUUIDFromBytes((adUnit + "\0" + buyer).getBytes(UTF_8)).toString().replace("-", "");
    return "ds-" + pair.substring(0, 16) + "-" + tier;
  }
}
