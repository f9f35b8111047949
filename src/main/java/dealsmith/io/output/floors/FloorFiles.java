package dealsmith.io.output.floors;

import dealsmith.io.config.StoredSettings;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Where a plan's floors are written, and what the server that they are for cannot do. */
public final class FloorFiles {
  public static final String SHEET = "floors.csv";
  public static final String EXPERIMENT = "experiment.csv";

  public static final String PRICING_RULES = "pricing-rules.csv";
  public static final String XANDR_FLOORS = "xandr-floors.json";

  /** What every export for a vendor's API says of itself. */
  public static final String UNTRIED =
      "Written from the vendor's documentation, and never tried on a live account. Add the fields"
          + " under fill_in before you send a request.";

  /** What to say where {@link #outOfPriceOrder} holds. */
  public static final String PRICE_ORDER =
      "Prices do not fall down every list, so a server that ranks deals by price will not keep"
          + " this order. Run again with terms.price-order = true.";

  private FloorFiles() {}

  /**
   * What a publisher has to know before it loads a file. With no server named, this is about the
   * one that wrote the log, or else Prebid, and each other server's folder has its own warnings.
   */
  public static List<String> warnings(Summary summary) {
    StoredSettings settings = new StoredSettings(summary);
    FloorsServer target = FloorsServer.of(summary);
    if (target == FloorsServer.ANY && settings.usesPreset("ad-manager")) {
      target = FloorsServer.AD_MANAGER;
    } else if (target == FloorsServer.ANY && settings.usesPreset("xandr")) {
      target = FloorsServer.XANDR;
    }
    if (!settings.isPlan() || target.takesPrebid()) {
      return new PrebidFloors(summary).warnings();
    }
    List<String> warnings =
        new ArrayList<>(
            target == FloorsServer.XANDR
                ? new XandrFloors(summary).warnings()
                : new PricingRules(summary).warnings());

    if (summary.input().currentFloors() != null && !FloorsServer.of(summary).takesPrebid()) {
      warnings.add(
          "floors.current is not used, since it is a Prebid file and floors.target is "
              + settings.target()
              + ".");
    }
    return warnings;
  }

  /** Whether some deal is dearer than the one before it on its ad unit. */
  public static boolean outOfPriceOrder(Summary summary) {
    for (AdUnit unit : summary.adUnits()) {
      List<Deal> deals = unit.proposal() == null ? List.of() : unit.proposal().deals();
      if (IntStream.range(1, deals.size())
          .anyMatch(i -> deals.get(i).price() > deals.get(i - 1).price())) {
        return true;
      }
    }
    return false;
  }
}
