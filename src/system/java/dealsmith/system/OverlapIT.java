package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.files.Storage;
import dealsmith.io.output.publish.RivalRun;
import dealsmith.io.text.Json;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two processes publish to the same folders on HDFS. */
class OverlapIT {
  private final Storage storage = RivalRun.STORAGE;

  /** Checks that a folder holds one run's files, and returns when each was written. */
  private List<Long> whole(String folder, String run) throws IOException {
    List<Long> times = new ArrayList<>();
    for (String name : RivalRun.names(run)) {
      org.apache.hadoop.fs.Path file = storage.resolve(folder + "/" + name);
      assertThat(storage.readText(file)).as(file.toString()).isEqualTo(run);
      times.add(storage.of(file).getFileStatus(file).getModificationTime());
    }
    JsonNode copies =
        Json.MAPPER
            .readTree(storage.read(storage.resolve(folder + "/.dealsmith/latest")))
            .path("files");
    assertThat(copies.fieldNames()).toIterable().containsExactlyElementsOf(RivalRun.names(run));
    for (JsonNode copy : copies) {
      assertThat(storage.readText(storage.resolve(folder + "/" + copy.asText()))).isEqualTo(run);
    }
    assertThat(storage.list(storage.resolve(folder)))
        .extracting(entry -> entry.getPath().getName())
        .containsExactly(
            ".dealsmith", "deals.csv", "only-" + run + ".json", "summary.json", "tables");
    return times;
  }

  @Test
  void anOvertakenProcessLeavesTheWinnersFilesAlone(@TempDir Path signals) throws Exception {
    try (Hdfs hdfs = new Hdfs()) {
      String out = hdfs.at("out");
      for (int step = 1; step < RivalRun.STEPS; step++) {
        RivalRun.publish(out + "/step" + step, "old", () -> {});
      }
      try (Child rival =
          new Child(
              Map.of("CLASSPATH", absoluteClassPath()),
              Path.of(System.getProperty("java.home"), "bin", "java"),
              Child.SHORT_LIVED.split(" ", -1),
              RivalRun.class.getName(),
              out,
              signals)) {
        for (int step = 1; step < RivalRun.STEPS; step++) {
          String name = "step" + step;
          rival.await("waiting at (" + name + ")\\.");
          RivalRun.publish(out + "/" + name, "fast", () -> {});
          List<Long> written = whole(out + "/" + name, "fast");
          Files.createFile(signals.resolve(name));
          rival.await("ended (" + name + ")\\.");
          assertThat(whole(out + "/" + name, "fast")).as(name).isEqualTo(written);
        }
        rival.await("waiting at (race)\\.");
        Files.createFile(signals.resolve("race"));
        RivalRun.race(out, "fast");
        rival.exits(0);
      }
      whole(out + "/race", storage.readText(storage.resolve(out + "/race/summary.json")));
    }
  }

  private static String absoluteClassPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
