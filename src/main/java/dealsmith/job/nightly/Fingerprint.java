package dealsmith.job.nightly;

import com.fasterxml.jackson.databind.SerializationFeature;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A digest of a log's contents, which for files are their paths, sizes and times of change, and of
 * whatever else a result rests on.
 */
final class Fingerprint {
  private Fingerprint() {}

  static String of(List<?> contents, Object rest) {
    try {
      return DigestUtils.sha256Hex(
          Json.MAPPER
              .writer()
              .with(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
              .writeValueAsBytes(List.of(contents, rest)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A night's fingerprint. Stored results depend on this recipe, so it must not change. It takes
   * the settings as the night's own summary has them, so those that are added later do not move it.
   *
   * @param pinned the pinned summary's ad units for a night of the first release, and otherwise
   *     empty
   */
  static String ofNight(List<?> contents, Map<String, Object> settings, List<AdUnit> pinned) {
    Map<String, Object> values = new TreeMap<>(settings);
    values.remove("generate");
    if (values.get("nightly") instanceof Map<?, ?> nightly) {
      values.put(
          "nightly",
          Arrays.asList(
              "timestamps".equals(nightly.get("layout")),
              ZoneId.of(String.valueOf(nightly.get("time-zone"))).getId(),
              (int) Double.parseDouble(String.valueOf(nightly.get("window-days"))),
              Double.parseDouble(String.valueOf(nightly.get("jump-factor")))));
    }
    return of(contents, List.of(values, pinned));
  }
}
