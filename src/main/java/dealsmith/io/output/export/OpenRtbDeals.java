package dealsmith.io.output.export;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.TrafficSlices;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code openrtb-deals.json}: the proposal's deals by ad unit, as OpenRTB 2.6 objects. */
public final class OpenRtbDeals {
  /** OpenRTB's auction type for a fixed price, which is then in {@code bidfloor}. */
  private static final int FIXED_PRICE = 3;

  private record Ext(
      int priority,
      double minShare,
      double minImpressions,
      double minSpend,
      @Nullable String status) {}

  private record RtbDeal(
      String id, double bidfloor, String bidfloorcur, int at, List<String> wseat, Ext ext) {}

  private record RtbUnit(
      String adUnit,
      @Nullable List<String> members,
      @Nullable String targeting,
      List<RtbDeal> deals) {}

  private record RtbFile(@Nullable String narrowedTo, List<RtbUnit> adUnits) {}

  private OpenRtbDeals() {}

  public static Map<String, byte[]> of(Summary summary) {
    if (new Totals(summary).proposals().isEmpty()) {
      return Map.of();
    }
    StoredSettings settings = new StoredSettings(summary);
    List<ExportedDeal> all = ExportedDeal.of(summary);
    TrafficSlices traffic = new TrafficSlices(summary);
    List<RtbUnit> units = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      List<RtbDeal> deals = new ArrayList<>();
      for (ExportedDeal exported :
          all.stream().filter(each -> each.unit().adUnit().equals(unit.adUnit())).toList()) {
        Deal deal = exported.deal();
        deals.add(
            new RtbDeal(
                exported.id(),
                exported.grossPrice(),
                summary.input().currency(),
                FIXED_PRICE,
                List.of(deal.advertiser()),
                new Ext(
                    deal.priority(),
                    deal.minShare(),
                    deal.minImpressions(),
                    settings.gross(deal.minSpend()),
                    exported.offer() == null ? null : exported.offer().status())));
      }
      // A plan studies every ad unit, and has deals on few of them.
      if (!deals.isEmpty() || !settings.isPlan()) {
        String targeting =
            unit.segment() == null ? null : traffic.targeting(unit.adUnit()).inFull();
        units.add(new RtbUnit(unit.adUnit(), unit.members(), targeting, deals));
      }
    }
    return Map.of(
        "openrtb-deals.json",
        Json.bytes(new RtbFile(settings.narrowedToForBuyers().orElse(null), units)));
  }
}
