package dealsmith.job.settings;

import dealsmith.core.experiment.Trial;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.sheet.CurrencySigns;
import dealsmith.io.sheet.Sheet;
import dealsmith.io.text.Figures;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code experiment.csv}, as {@code plan} wrote it or as a user did in a spreadsheet. */
public final class ExperimentFile {
  /** How far from 1 the shares may add up, as three shares of 33.3% do. */
  private static final double ROUNDING = 0.0051;

  private static final int MOST_ARMS = 20;
  private static final double MOST_FLOOR = 1e9;

  private final String name;
  private final Map<String, ArmRows> arms = new LinkedHashMap<>();
  private @Nullable Double promised;
  private String currency = "";

  /**
   * An experiment and its file.
   *
   * @param name the file, for messages
   * @param currency the code or sign of the floors' currency, or empty if the file names none
   */
  public record Stated(String name, Trial trial, String currency) {}

  /** An arm as far as its rows have been read. The floor of everyone else has the empty name. */
  private static final class ArmRows {
    final String name;
    final Sheet.Row first;
    final Map<String, Map<String, Double>> floors = new TreeMap<>();
    double share;

    ArmRows(String name, Sheet.Row first) {
      this.name = name;
      this.first = first;
    }

    Trial.Arm arm() {
      if (share == 0) {
        throw first.bad("share", "Give the share of the traffic that the arm " + name + " gets");
      }
      Map<String, Policy.Floors> byAdUnit = new TreeMap<>();
      floors.forEach(
          (adUnit, all) -> {
            Map<String, Double> own = new TreeMap<>(all);
            own.remove("");
            byAdUnit.put(adUnit, new Policy.Floors(own, all.getOrDefault("", 0.0)));
          });
      return new Trial.Arm(name, share, byAdUnit);
    }
  }

  private ExperimentFile(String name) {
    this.name = name;
  }

  /** Reads a file's text, or refuses it with the row at fault. */
  public static Stated read(String name, String text) {
    ExperimentFile file = new ExperimentFile(name);
    Sheet sheet =
        new Sheet(
            name,
            text,
            List.of("arm", "share", "ad_unit", "floor"),
            List.of("arm", "ad_unit", "advertiser", "currency"));
    Optional<String> unknown =
        sheet.columnBeyond(
            List.of("arm", "share", "ad_unit", "floor", "currency", "promised_lift"));
    if (!sheet.hasColumn("advertiser") && unknown.isPresent()) {
      throw DealsmithException.input(
          name
              + " has the column '"
              + RowCounts.brief(unknown.get())
              + "' but no column advertiser, so every floor would be for all buyers. Rename that"
              + " column to advertiser, or add a blank one.");
    }
    sheet.rows().forEach(file::add);
    return new Stated(name, file.trial(), file.currency);
  }

  private void add(Sheet.Row row) {
    String spelled = text(row, "arm");
    String key = spelled.toLowerCase(Locale.ROOT);
    boolean ours = key.equals(Trial.CONTROL) || key.equals(Trial.PLAN);
    ArmRows arm = arms.computeIfAbsent(key, first -> new ArmRows(ours ? key : spelled, row));
    if (arms.size() > MOST_ARMS) {
      throw row.bad("arm", "An experiment may have at most " + MOST_ARMS + " arms");
    }
    if (row.has("share")) {
      double share = row.share("share");
      if (share == 0) {
        throw row.bad("share", "Give a share above 0, or delete the arm's rows");
      } else if (arm.share > 0 && share != arm.share) {
        throw row.bad(
            "share",
            "An earlier row gives the arm "
                + arm.name
                + " "
                + Figures.digits(arm.share, 6)
                + ". Give all of an arm's rows the same share");
      }
      arm.share = share;
    }
    if (key.equals(Trial.PLAN) && row.has("promised_lift") && promised == null) {
      promised = row.change("promised_lift");
    }
    boolean control = key.equals(Trial.CONTROL);
    if (row.has("floor") || (!control && (row.has("ad_unit") || row.has("advertiser")))) {
      addFloor(row, arm, control);
    }
  }

  private void addFloor(Sheet.Row row, ArmRows arm, boolean control) {
    double floor = row.number("floor").doubleValue();
    if (floor < 0 || floor > MOST_FLOOR) {
      throw row.bad("floor", "Give a CPM of 0 or more");
    } else if (floor == 0 && (control || !row.has("ad_unit"))) {
      return;
    } else if (control) {
      throw row.bad("floor", "The control keeps today's floors, so leave this blank");
    }
    Double earlier =
        arm.floors
            .computeIfAbsent(text(row, "ad_unit"), adUnit -> new TreeMap<>())
            .put(row.has("advertiser") ? text(row, "advertiser") : "", floor);
    if (earlier != null && earlier != floor) {
      throw row.bad(
          "floor",
          "An earlier row gives the same arm, ad unit and advertiser "
              + Figures.digits(earlier, 6)
              + ". Delete one of the two");
    }
    String column = row.has("currency") ? "currency" : "floor";
    String stated =
        row.has("currency")
            ? row.text(column).strip().toUpperCase(Locale.ROOT)
            : row.currency(column);
    if (currency.isEmpty()) {
      currency = stated;
    } else if (!stated.isEmpty()
        && !stated.equals(currency)
        && !CurrencySigns.canMean(stated, currency)
        && !CurrencySigns.canMean(currency, stated)) {
      throw row.bad(
          column, "An earlier floor is in " + currency + ". Give all floors in one currency");
    }
  }

  /** A name, spelled as a log's names are read. */
  private static String text(Sheet.Row row, String column) {
    return WholeNumberIds.plain(row.text(column).strip());
  }

  private Trial trial() {
    ArmRows control = arms.remove(Trial.CONTROL);
    if (control == null) {
      throw DealsmithException.input(
          name
              + " has no arm named control. Add a row with that arm and the share of the traffic"
              + " that keeps today's floors.");
    } else if (arms.isEmpty()) {
      throw DealsmithException.input(
          name + " has no arm but the control. Add a row for each floor to try.");
    }
    List<Trial.Arm> all =
        Stream.concat(Stream.of(control), arms.values().stream()).map(ArmRows::arm).toList();
    double sum = all.stream().mapToDouble(Trial.Arm::share).sum();
    if (Math.abs(sum - 1) > ROUNDING) {
      throw DealsmithException.input(
          "The shares of the arms in "
              + name
              + " add up to "
              + Figures.digits(100 * sum, 6)
              + "%. They must add up to 100%, so give the control all the traffic that no other arm"
              + " gets.");
    }
    return new Trial(all, promised);
  }
}
