package dealsmith.job.nightly;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.input.LogFiles.LogFile;
import dealsmith.io.text.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Makes a long history from one night, since a test cannot wait for a year of real ones. */
public final class ClonedNight {
  private ClonedNight() {}

  /** A night's summary, as if it were designed on these days, with one file each. */
  public static byte[] summary(JsonNode model, SortedMap<LocalDate, LogFile> window) {
    ObjectNode summary = model.deepCopy();
    ObjectNode night = (ObjectNode) summary.get("night");
    ArrayNode days = night.put("date", window.lastKey().toString()).putArray("designed_on");
    window.keySet().forEach(day -> days.add(day.toString()));
    Map<String, Object> settings =
        Json.MAPPER.convertValue(summary.get("settings"), new TypeReference<>() {});
    ((ObjectNode) summary.get("run"))
        .put("fingerprint", Fingerprint.ofNight(List.copyOf(window.values()), settings, List.of()));
    return Json.bytes(summary);
  }
}
