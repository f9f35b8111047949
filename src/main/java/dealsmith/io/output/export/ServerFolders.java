package dealsmith.io.output.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.FloorRules;
import dealsmith.io.output.floors.FloorsServer;
import dealsmith.io.output.floors.PrebidFloors;
import dealsmith.io.output.floors.PricingRules;
import dealsmith.io.output.floors.XandrFloors;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.result.Experiment.ArmFloors;
import dealsmith.result.Summary;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A plan's folder for each server in {@code floors.target}: what to load, and a guide to loading
 * it.
 */
public final class ServerFolders {
  private static final String GUIDE = "README.txt";

  /**
   * What a guide's template shows.
   *
   * @param floors the name of the floors file, or empty if the folder has none
   * @param arms each arm's name and share, or nothing unless the floors are an experiment
   */
  record Guide(
      String floors,
      List<String> arms,
      boolean pageCode,
      boolean deals,
      boolean server,
      boolean java,
      String currency,
      String narrowedTo,
      boolean whatIf,
      List<String> warnings) {
    boolean experiment() {
      return !arms.isEmpty() && !floors.isEmpty();
    }
  }

  private ServerFolders() {}

  /** The files by path. A server with nothing to load has no folder. */
  public static Map<String, byte[]> of(Summary summary) {
    FloorsServer target = FloorsServer.of(summary);
    Map<String, byte[]> files = new LinkedHashMap<>();
    if (target.takesPrebid()) {
      List<String> limits = new PrebidFloors(summary).warnings();
      files.putAll(
          folder(summary, "prebid/", PrebidFloors.of(summary), OpenRtbDeals.of(summary), limits));
    }
    if (target.takesAdManager()) {
      List<String> limits = new PricingRules(summary).warnings();
      files.putAll(
          folder(
              summary,
              "ad-manager/",
              AdManagerSheets.rules(summary),
              AdManagerSheets.deals(summary),
              limits));
    }
    if (target.takesXandr()) {
      List<String> limits = new XandrFloors(summary).warnings();
      files.putAll(
          folder(summary, "xandr/", XandrFloors.of(summary), XandrDeals.of(summary), limits));
    }
    return files;
  }

  private static Map<String, byte[]> folder(
      Summary summary,
      String folder,
      Map<String, byte[]> floorFiles,
      Map<String, byte[]> dealFiles,
      List<String> limits) {
    boolean deals = !ExportedDeal.of(summary).isEmpty();
    if (floorFiles.isEmpty() && !deals) {
      return Map.of();
    }
    Map<String, byte[]> files = new LinkedHashMap<>();
    floorFiles.forEach((name, bytes) -> files.put(folder + name, bytes));
    List<String> warnings = new ArrayList<>(limits);
    if (deals) {
      dealFiles.forEach((name, bytes) -> files.put(folder + name, bytes));
      if (new StoredSettings(summary).feeIsMissing()) {
        warnings.add(Report.NO_FEE);
      }
    }
    List<ArmFloors> arms = FloorRules.toLoad(summary);
    Guide guide =
        new Guide(
            floorFiles.keySet().stream().findFirst().orElse(""),
            arms.stream()
                .filter(arm -> arms.size() > 1)
                .map(arm -> arm.name() + ": " + Figures.digits(100 * arm.share(), 6) + "%")
                .toList(),
            floorFiles.containsKey(PrebidFloors.PAGE_CODE),
            deals,
            FloorsServer.of(summary).isPrebidServer(),
            FloorsServer.of(summary) == FloorsServer.PREBID_SERVER_JAVA,
            summary.input().currency(),
            Objects.toString(summary.input().narrowedTo(), ""),
            Boolean.TRUE.equals(summary.input().whatIf()),
            warnings);
    files.put(
        folder + GUIDE,
        Mustache.compiler()
            .escapeHTML(false)
            .emptyStringIsFalse(true)
            .withLoader(
                name ->
                    new InputStreamReader(
                        requireNonNull(ServerFolders.class.getResourceAsStream("/guides/" + name)),
                        UTF_8))
            .loadTemplate(folder.replace("/", ".txt"))
            .execute(guide)
            .getBytes(UTF_8));
    return files;
  }
}
