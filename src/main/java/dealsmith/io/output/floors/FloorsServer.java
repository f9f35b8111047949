package dealsmith.io.output.floors;

import dealsmith.io.config.StoredSettings;
import dealsmith.result.Summary;
import java.util.Locale;

/** The server that {@code floors.target} names. {@code targets.conf} has the defaults for each. */
public enum FloorsServer {
  ANY,
  PREBID_JS,
  PREBID_SERVER_GO,
  PREBID_SERVER_JAVA,
  AD_MANAGER,
  XANDR;

  public static FloorsServer of(Summary summary) {
    String name = new StoredSettings(summary).target();
    return name.isEmpty() ? ANY : valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  public boolean takesPrebid() {
    return this != AD_MANAGER && this != XANDR;
  }

  public boolean takesAdManager() {
    return this == ANY || this == AD_MANAGER;
  }

  public boolean takesXandr() {
    return this == ANY || this == XANDR;
  }

  public boolean isPrebidServer() {
    return this == PREBID_SERVER_GO || this == PREBID_SERVER_JAVA;
  }

  boolean takesBuyerFloors() {
    return this != PREBID_SERVER_GO;
  }
}
