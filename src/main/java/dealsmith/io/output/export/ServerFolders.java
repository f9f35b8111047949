package dealsmith.io.output.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.Arm;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.output.floors.PrebidFloors;
import dealsmith.io.output.floors.PricingRules;
import dealsmith.io.output.floors.Target;
import dealsmith.io.output.floors.XandrFloors;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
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

    boolean warned() {
      return !warnings.isEmpty();
    }
  }

  private final Summary summary;
  private final Target target;
  private final boolean deals;
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  private ServerFolders(Summary summary) {
    this.summary = summary;
    target = Target.of(summary);
    deals = !ExportedDeal.of(summary).isEmpty();
  }

  /** The files by path. A server with nothing to load has no folder. */
  public static Map<String, byte[]> of(Summary summary) {
    ServerFolders folders = new ServerFolders(summary);
    if (folders.target.takesPrebid()) {
      folders.add(
          FloorFiles.PREBID,
          PrebidFloors.of(summary),
          OpenRtbDeals.of(summary),
          new PrebidFloors(summary).warnings());
    }
    if (folders.target.takesAdManager()) {
      List<String> warnings = new ArrayList<>(new PricingRules(summary).warnings());
      if (FloorFiles.outOfPriceOrder(summary)) {
        warnings.add(FloorFiles.PRICE_ORDER);
      }
      folders.add(
          FloorFiles.AD_MANAGER,
          AdManagerSheets.rules(summary),
          AdManagerSheets.deals(summary),
          warnings);
    }
    if (folders.target.takesXandr()) {
      folders.add(
          FloorFiles.XANDR,
          XandrFloors.of(summary),
          XandrDeals.of(summary),
          new XandrFloors(summary).warnings());
    }
    return folders.files;
  }

  private void add(
      String folder,
      Map<String, byte[]> floorFiles,
      Map<String, byte[]> dealFiles,
      List<String> limits) {
    if (floorFiles.isEmpty() && !deals) {
      return;
    }
    floorFiles.forEach((name, bytes) -> files.put(folder + name, bytes));
    StoredSettings settings = new StoredSettings(summary);
    List<String> warnings = new ArrayList<>(limits);
    if (deals) {
      dealFiles.forEach((name, bytes) -> files.put(folder + name, bytes));
      if (settings.feeIsMissing()) {
        warnings.add(Report.NO_FEE);
      }
    }
    List<Arm> arms = Arm.toLoad(summary);
    Guide guide =
        new Guide(
            floorFiles.keySet().stream().findFirst().orElse(""),
            arms.stream()
                .filter(arm -> arms.size() > 1)
                .map(arm -> arm.name() + ": " + Figures.digits(100 * arm.share(), 6) + "%")
                .toList(),
            floorFiles.containsKey(PrebidFloors.PAGE_CODE),
            deals,
            target.isPrebidServer(),
            target == Target.PREBID_SERVER_JAVA,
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
  }
}
