package dealsmith.io.output.report;

import static java.util.Objects.requireNonNullElse;

import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The floors that a plan asks to load now on one ad unit.
 *
 * @param own those of the buyers whose floor differs from everyone else's
 * @param others the floor for everyone else, of which 0 is none
 * @param gain what the ad unit gains by them, together with any signed deals
 */
public record FloorsReport(String adUnit, List<Own> own, double others, double today, double gain) {
  /** One buyer's floor, as a CPM. */
  public record Own(String buyer, double floor) {}

  /** The ad units that have a floor to load, those that gain most first. */
  static List<FloorsReport> of(Summary summary) {
    List<FloorsReport> units = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Proposal proposal = unit.proposal();
      Proposal.Floors floors = proposal == null ? null : proposal.floors();
      if (proposal != null && floors != null) {
        double others = requireNonNullElse(floors.otherReserve(), 0.0);
        List<Own> own =
            requireNonNullElse(floors.reserves(), Map.<String, Double>of()).entrySet().stream()
                .filter(buyer -> buyer.getValue() != others)
                .map(buyer -> new Own(buyer.getKey(), buyer.getValue()))
                .toList();
        units.add(new FloorsReport(unit.adUnit(), own, others, proposal.today(), floors.gain()));
      }
    }
    return units.stream()
        .filter(unit -> unit.count() > 0)
        .sorted(Comparator.comparingDouble(FloorsReport::gain).reversed())
        .toList();
  }

  int count() {
    return own.size() + (others > 0 ? 1 : 0);
  }

  /** The gain as a percentage of the ad unit's revenue today. */
  public String change() {
    return Figures.change(gain, today);
  }
}
