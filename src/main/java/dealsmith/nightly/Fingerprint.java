package dealsmith.nightly;

import com.fasterxml.jackson.databind.SerializationFeature;
import dealsmith.log.LogFiles.LogFile;
import dealsmith.report.Json;
import dealsmith.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A digest of some files, by path, size and time of change, and of whatever else a result rests on.
 */
final class Fingerprint {
  private Fingerprint() {}

  static String of(List<LogFile> files, Object rest) {
    try {
      return DigestUtils.sha256Hex(
          Json.MAPPER
              .writer()
              .with(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
              .writeValueAsBytes(List.of(files, rest)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The settings that a day's result depends on: not those that only say when a day is complete.
   */
  static Map<String, Object> ofSettings(Settings settings) {
    Map<String, Object> values = new TreeMap<>(settings.values());
    Settings.Schedule nightly = settings.nightly();
    values.remove("generate");
    values.put(
        "nightly",
        List.of(
            nightly.byTimestamp(),
            nightly.zone().getId(),
            nightly.windowDays(),
            nightly.jumpFactor()));
    return values;
  }
}
