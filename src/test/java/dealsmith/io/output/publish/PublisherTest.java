package dealsmith.io.output.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stops a publication at every step in turn, on a local disk and on a store without links. */
class PublisherTest {
  private static final String MARKER = "summary.json";

  @TempDir Path root;

  /** A file system that is not local by name, and refuses to rename a folder. */
  public static final class Store extends RawLocalFileSystem {
    /** Runs at the last moment before a file is deleted or moved. */
    private static volatile Runnable beforeChange = () -> {};

    @Override
    public boolean delete(org.apache.hadoop.fs.Path path, boolean recursive) throws IOException {
      beforeChange.run();
      return super.delete(path, recursive);
    }

    @Override
    public java.net.URI getUri() {
      return java.net.URI.create("store:///");
    }

    @Override
    public void setPermission(
        org.apache.hadoop.fs.Path path, org.apache.hadoop.fs.permission.FsPermission permission) {}

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      beforeChange.run();
      assertThat(pathToFile(from).isDirectory()).isFalse();
      Files.move(pathToFile(from).toPath(), pathToFile(to).toPath());
      return true;
    }
  }

  private static final class Killed extends Error {
    private static final long serialVersionUID = 1L;
  }

  private static Publisher publisher(String scheme, Path folder, Runnable beforeStep) {
    Configuration configuration = new Configuration(false);
    configuration.set("fs.store.impl", Store.class.getName());
    Storage storage = new Storage(configuration);
    return new Publisher(storage, storage.resolve(scheme + "://" + folder), beforeStep);
  }

  /** A run's files, each holding its name. Runs differ in one file's name. */
  private static Map<String, byte[]> files(String run) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    List.of("deals.csv", "tables/deals.parquet", "only-" + run + ".json", MARKER)
        .forEach(name -> files.put(name, run.getBytes(UTF_8)));
    return files;
  }

  /** What a reader sees at the top of a folder. */
  private static Map<String, String> seen(Path folder) throws IOException {
    Map<String, String> seen = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file :
          paths
              .filter(Files::isRegularFile)
              .filter(path -> !folder.relativize(path).toString().startsWith(".dealsmith"))
              .toList()) {
        seen.put(folder.relativize(file).toString(), Files.readString(file));
      }
    }
    return seen;
  }

  /** What a reader sees through the pointer. */
  private static Map<String, String> pointedAt(Path folder) throws IOException {
    Map<String, String> seen = new TreeMap<>();
    JsonNode files = Cli.json(folder.resolve(".dealsmith/latest")).path("files");
    for (String name : (Iterable<String>) files::fieldNames) {
      seen.put(name, Files.readString(folder.resolve(files.path(name).asText())));
    }
    return seen;
  }

  private static List<String> hiddenNames(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder.resolve(".dealsmith"))) {
      return paths.skip(1).map(path -> path.getFileName().toString()).toList();
    }
  }

  private static Map<String, String> whole(String run) {
    return files(run).keySet().stream().collect(Collectors.toMap(name -> name, name -> run));
  }

  private static long entries(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.count();
    }
  }

  @ParameterizedTest
  @CsvSource({"file, true", "file, false", "store, true", "store, false"})
  void aKillOrAFullDiskAtAnyStepLeavesOneWholeResult(String scheme, boolean kill)
      throws IOException {
    publisher(scheme, root.resolve("clean"), () -> {}).publish(files("next"));
    for (int step = 0; ; step++) {
      Path folder = root.resolve("step" + step);
      publisher(scheme, folder, () -> {}).publish(files("old"));
      AtomicInteger left = new AtomicInteger(step);
      try {
        publisher(
                scheme,
                folder,
                () -> {
                  if (left.getAndDecrement() <= 0) {
                    if (kill) {
                      throw new Killed();
                    }
                    throw new UncheckedIOException(new IOException("No space left on device"));
                  }
                })
            .publish(files("new"));
        assertThat(step).isGreaterThan(10);
        return;
      } catch (Killed | DealsmithException e) {
        assertThat(e).matches(thrown -> kill || thrown.getMessage().contains("No space left"));
      }
      if (scheme.equals("file") || Files.exists(folder.resolve(MARKER))) {
        assertThat(seen(folder)).as("step " + step).isIn(whole("old"), whole("new"));
      }
      if (scheme.equals("store")) {
        assertThat(pointedAt(folder)).as("step " + step).isIn(whole("old"), whole("new"));
        assertThat(hiddenNames(folder)).noneMatch(name -> name.contains("."));
      }
      publisher(scheme, folder, () -> {}).recover();
      assertThat(seen(folder)).isIn(whole("old"), whole("new"));
      if (scheme.equals("store")) {
        assertThat(pointedAt(folder)).isEqualTo(seen(folder));
      }
      publisher(scheme, folder, () -> {}).publish(files("next"));
      assertThat(seen(folder)).isEqualTo(whole("next"));
      assertThat(entries(folder))
          .as("debris after step " + step)
          .isEqualTo(entries(root.resolve("clean")));
      assertThat(Files.isSymbolicLink(folder.resolve(MARKER))).isFalse();
    }
  }

  @Test
  void onAStoreARunThatOvertakesAnotherAtAnyStepLeavesOneWholeResult() throws IOException {
    for (int step = 0; step < 24; step++) {
      Path folder = root.resolve("step" + step);
      publisher("store", folder, () -> {}).publish(files("old"));
      AtomicInteger left = new AtomicInteger(step);
      publisher(
              "store",
              folder,
              () -> {
                if (left.getAndDecrement() == 0) {
                  publisher("store", folder, () -> {}).publish(files("fast"));
                }
              })
          .publish(files("slow"));
      assertThat(seen(folder))
          .as("step " + step)
          .isIn(whole("fast"), whole("slow"))
          .isEqualTo(pointedAt(folder));
    }
  }

  @Test
  void anOvertakenRunNeverTouchesTheWinnersFilesHoweverLateItLearnsOfIt() throws IOException {
    for (int change = 0; ; change++) {
      Path folder = root.resolve("change" + change);
      publisher("store", folder, () -> {}).publish(files("fast"));
      AtomicInteger left = new AtomicInteger(change);
      AtomicBoolean overtaken = new AtomicBoolean();
      Store.beforeChange =
          () -> {
            if (overtaken.get()) {
              assertThatCode(() -> assertThat(seen(folder)).isEqualTo(whole("fast")))
                  .doesNotThrowAnyException();
            } else if (left.getAndDecrement() == 0) {
              publisher("store", folder, () -> {}).publish(files("fast"));
              overtaken.set(true);
            }
          };
      try {
        publisher("store", folder, () -> {}).publish(files("slow"));
      } finally {
        Store.beforeChange = () -> {};
      }
      if (!overtaken.get()) {
        assertThat(change).isGreaterThan(8);
        return;
      }
      assertThat(seen(folder)).as("change " + change).isEqualTo(whole("fast"));
      publisher("store", folder, () -> {}).publish(files("next"));
      assertThat(seen(folder)).as("after change " + change).isEqualTo(whole("next"));
    }
  }

  @ParameterizedTest
  @CsvSource({"file", "store"})
  void markersAreNotNamedLikeTheirFilesAndThoseThatWereStillCount(String scheme)
      throws IOException {
    Path owned = root.resolve(".dealsmith/owned");
    for (String name : files("old").keySet()) {
      Cli.write(root.resolve(name), "old");
      Cli.write(owned.resolve(name.replace("/", "%2F")), "");
    }
    Publisher publisher = publisher(scheme, root, () -> {});
    publisher.check(List.of(MARKER));
    publisher.recover();
    assertThat(owned.toFile().list()).hasSize(4).noneMatch(name -> name.contains("."));
    publisher.publish(files("new"));
    // Nothing here shows that the old files are as they were written, so all four are kept.
    assertThat(seen(root))
        .containsAllEntriesOf(whole("new"))
        .containsEntry("deals.edited.csv", "old")
        .hasSize(8);
    assertThat(owned.toFile().list()).hasSize(4).noneMatch(name -> name.contains("."));
  }

  @Test
  void aCopyThatAnEarlierReleaseLeftHalfDoneIsFinishedAndGetsAPointer() throws IOException {
    Path run = root.resolve(".dealsmith/runs/0000000007-a");
    files("old").keySet().forEach(name -> Cli.write(run.resolve(name), "old"));
    Cli.write(run.resolve("_complete"), String.join("\n", files("old").keySet()) + "\nend");
    publisher("store", root, () -> {}).recover();
    assertThat(seen(root)).isEqualTo(whole("old")).isEqualTo(pointedAt(root));
    publisher("store", root, () -> {}).publish(files("new"));
    assertThat(seen(root)).isEqualTo(whole("new")).isEqualTo(pointedAt(root));
    assertThat(hiddenNames(root)).noneMatch(name -> name.contains("."));
  }

  @ParameterizedTest
  @CsvSource({
    "deals.csv, true",
    "deals.csv, false",
    ".dealsmith/latest, true",
    ".dealsmith/latest, false"
  })
  void aResultIsSettledUntilOneOfItsFilesGoesOrChanges(String name, boolean goes)
      throws IOException {
    Publisher publisher = publisher("store", root, () -> {});
    publisher.publish(files("old"));
    assertThat(publisher.isSettled()).isTrue();
    if (goes) {
      Files.delete(root.resolve(name));
    } else {
      Files.setLastModifiedTime(
          Cli.write(root.resolve(name), "stray"), FileTime.from(Instant.now().plusSeconds(60)));
    }
    assertThat(publisher.isSettled()).isFalse();
    publisher.recover();
    if (name.equals("deals.csv") && !goes) {
      assertThat(root.resolve("deals.edited.csv")).hasContent("stray");
      Files.delete(root.resolve("deals.edited.csv"));
    }
    assertThat(seen(root)).isEqualTo(whole("old")).isEqualTo(pointedAt(root));
    assertThat(publisher.isSettled()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"file", "store"})
  void theSameBytesAreNotPublishedAgain(String scheme) throws IOException {
    AtomicInteger steps = new AtomicInteger();
    Publisher publisher = publisher(scheme, root, steps::incrementAndGet);
    publisher.publishChanges(files("old"));
    steps.set(0);
    publisher.publishChanges(files("old"));
    assertThat(steps).hasValue(0);
    publisher.publishChanges(files("new"));
    assertThat(seen(root)).isEqualTo(whole("new"));
  }

  /** Publishes, and says whether a kill before the given step came too late to stop that. */
  private static boolean survives(String scheme, Path folder, String run, int step) {
    AtomicInteger left = new AtomicInteger(step);
    try {
      publisher(
              scheme,
              folder,
              () -> {
                if (left.getAndDecrement() <= 0) {
                  throw new Killed();
                }
              })
          .publish(files(run));
      return true;
    } catch (Killed e) {
      return false;
    }
  }

  @ParameterizedTest
  @CsvSource({"file, true", "file, false", "store, true", "store, false"})
  void editsBeforeAndAfterAKillAtAnyStepAreKept(String scheme, boolean inPlace) throws IOException {
    boolean finished = false;
    for (int step = 0; !finished; step++) {
      Path folder = root.resolve("step" + step);
      publisher(scheme, folder, () -> {}).publish(files("old"));
      Files.writeString(folder.resolve("only-old.json"), "before");
      finished = survives(scheme, folder, "new", step);
      if (!inPlace) {
        Files.deleteIfExists(folder.resolve("deals.csv"));
      }
      Files.writeString(folder.resolve("deals.csv"), "after");
      publisher(scheme, folder, () -> {}).publish(files("next"));
      Map<String, String> expected = new TreeMap<>(whole("next"));
      expected.putAll(Map.of("only-old.edited.json", "before", "deals.edited.csv", "after"));
      assertThat(seen(folder)).as("step " + step).isEqualTo(expected);
    }
  }

  @Test
  void eachEditGetsItsOwnCopyAndAWarning() throws IOException {
    List<String> warnings = new ArrayList<>();
    Storage storage = new Storage(new Configuration(false));
    Publisher publisher = new Publisher(storage, storage.resolve(root.toString()), warnings::add);
    publisher.publish(files("old"));
    for (String edit : List.of("first", "second")) {
      Files.writeString(root.resolve("deals.csv"), edit);
      publisher.publish(files("new"));
    }
    publisher.publish(files("next"));
    assertThat(seen(root))
        .hasSize(6)
        .containsEntry("deals.edited.csv", "first")
        .containsEntry("deals.edited-2.csv", "second");
    assertThat(warnings).hasSize(2).last().asString().contains(root + "/deals.edited-2.csv");
  }

  @Test
  void inAFolderOfAnEarlierReleaseTimesTellWhichFileWasEdited() throws IOException {
    publisher("file", root, () -> {}).publish(files("old"));
    Files.delete(root.resolve(".dealsmith/digests"));
    Instant then = Instant.parse("2026-01-05T00:00:00Z");
    Files.setLastModifiedTime(root.resolve(".dealsmith/links-work"), FileTime.from(then));
    for (String name : files("old").keySet()) {
      Files.setLastModifiedTime(root.resolve(name), FileTime.from(then.plusSeconds(1)));
    }
    Files.setLastModifiedTime(root.resolve(".dealsmith"), FileTime.from(then.plusSeconds(2)));
    Files.writeString(root.resolve("deals.csv"), "signed");
    publisher("file", root, () -> {}).publish(files("new"));
    assertThat(seen(root)).hasSize(5).containsEntry("deals.edited.csv", "signed");
  }

  @Test
  void localRunsTakeTurns() throws IOException {
    Stream.of("a", "b", "c", "d")
        .parallel()
        .forEach(
            run ->
                IntStream.range(0, 10)
                    .forEach(i -> publisher("file", root, () -> {}).publish(files(run))));
    assertThat(seen(root)).isIn(whole("a"), whole("b"), whole("c"), whole("d"));
  }

  @Test
  void aNameThatWouldNotBeShownIsRefused(@TempDir Path empty) {
    Storage disk = new Storage(new Configuration());
    Publisher publisher = new Publisher(disk, disk.resolve(empty.toString()));
    assertThatThrownBy(() -> publisher.publish(Map.of("Odd/Name.txt", new byte[0])))
        .hasMessageContaining("Odd/Name.txt");
    assertThat(empty).isEmptyDirectory();
  }
}
