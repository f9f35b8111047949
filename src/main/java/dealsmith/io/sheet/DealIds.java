package dealsmith.io.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;

/** The ids of deals that a sheet has not named. They stay the same from run to run. */
public final class DealIds {
  private DealIds() {}

  /**
   * The id of a buyer's deal on an ad unit, given its place among that buyer's deals there, from 1.
   */
  public static String made(String adUnit, String buyer, int tier) {
    String pair =
        UUID.nameUUIDFromBytes((adUnit + "\0" + buyer).getBytes(UTF_8)).toString().replace("-", "");
    return "ds-" + pair.substring(0, 16) + "-" + tier;
  }
}
