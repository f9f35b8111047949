package dealsmith.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.input.LogFiles.LogFile;
import dealsmith.job.nightly.ClonedNight;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A year of synthetic logs under {@code logs/year}, and of their nights, on S3. */
final class S3Year {
  private S3Year() {}

  /** Does the first day of 2025, and stores every object of its result again for the others. */
  static void store(S3Driver driver, S3Result result, Object[] nightly) {
    S3Server server = result.server();
    List<LocalDate> days = LocalDate.of(2025, 1, 1).datesUntil(LocalDate.of(2026, 1, 1)).toList();
    NavigableMap<LocalDate, LogFile> logs = new TreeMap<>();

    for (LocalDate day : days) {
      byte[] log =
          ("auction_id,ad_unit,advertiser,bid\n" + day + ",u,A,10\n" + day + ",u,B,4\n")
              .getBytes(UTF_8);
      String folder = "logs/year/date=" + day;
      server.put(folder + "/part.csv", log);
      server.put(folder + "/_SUCCESS", new byte[0]);
      long written = server.list(folder).get("part.csv").toEpochMilli();
      logs.put(day, new LogFile("s3a://" + folder + "/part.csv", log.length, written));
    }
    driver.run(nightly, "--date", days.get(0)).succeeds();
    String first = result.folder() + "/date=" + days.get(0);
    Map<String, byte[]> model =
        new TreeMap<>(
            Comparator.comparing((String name) -> name.endsWith("_shown"))
                .thenComparing(name -> name));
    server
        .list(first)
        .keySet()
        .forEach(name -> model.put(name, server.get(first + "/" + name).orElseThrow()));
    JsonNode night = new S3Result(server, first).wholeSummary();
    days.stream()
        .skip(1)
        .parallel()
        .forEach(
            day -> {
              byte[] summary =
                  ClonedNight.summary(night, logs.subMap(day.minusDays(6), true, day, true));
              model.forEach(
                  (name, bytes) ->
                      server.put(
                          result.folder() + "/date=" + day + "/" + name,
                          name.matches(".*summary[.-]json") ? summary : bytes));
            });
  }
}
