package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.export.ActualsTable;
import dealsmith.io.output.export.ResultTables;
import dealsmith.io.output.page.IndexPage;
import dealsmith.io.output.publish.Publisher;
import dealsmith.io.text.Json;
import dealsmith.job.replay.SummaryReader;
import dealsmith.job.settings.Settings;
import dealsmith.result.MechanismResult;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * The results of all nights. The days' summaries are the record; the history tables and the index
 * page are made anew from them, so they cannot drift apart.
 *
 * <p>A day whose log no longer backs its result is <em>withdrawn</em>. Its folder stays, but its
 * figures leave the tables and the index, and no later day replays its proposal.
 */
final class History {
  static final String INDEX = "index.html";
  private static final Pattern DAY =
      Pattern.compile("date=\\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])");

  private final Storage storage;
  private final Path root;
  private final Consumer<String> warnings;
  private final DayMarks withdrawn;
  private final Map<LocalDate, CachedSummary> read = new HashMap<>();

  /**
   * The results as last listed. The listing is out of date only for the days in {@code written}.
   */
  private Storage listing;

  private final Set<LocalDate> written = new HashSet<>();

  /** A day's summary, unless it is damaged, as of a certain version of its file. */
  private record CachedSummary(String stamp, Optional<Summary> summary) {}

  History(Storage storage, Path root, Consumer<String> warnings) {
    this.storage = storage;
    this.root = root;
    this.warnings = warnings;
    listing = storage;
    withdrawn = new DayMarks(storage, root, "withdrawn");
  }

  /** A day's entry in a folder. */
  static Path folderOf(Path parent, LocalDate day) {
    return new Path(parent, "date=" + day);
  }

  /** The days that the entries of a folder are named for, oldest first. */
  static List<LocalDate> daysIn(Storage source, Path folder) {
    try {
      return source.list(folder).stream()
          .map(entry -> entry.getPath().getName())
          .filter(DAY.asMatchPredicate())
          .map(name -> LocalDate.parse(name.substring("date=".length())))
          .toList();
    } catch (IOException e) {
      throw Storage.failure("list " + Storage.shown(folder), e);
    }
  }

  /** The publisher of a day, which is from then on looked up in the store itself. */
  Publisher publisher(LocalDate day) {
    written.add(day);
    return new Publisher(storage, path(day), warnings);
  }

  /** Withdraws a day's result, and says why if that is news. */
  void withdraw(LocalDate day, String reason) {
    if (!withdrawn.contains(day)) {
      withdrawn.set(day, true);
      warnings.accept(
          "The result of "
              + day
              + " is withdrawn, because "
              + reason
              + ". Its figures are left out of the index and the history, and no later day replays"
              + " its proposal. Its folder stays, and the day returns once its log does.");
    }
  }

  /** Notes that a day's result is backed by its log. */
  void confirm(LocalDate day) {
    withdrawn.set(day, false);
  }

  /** The days that had a folder when the results were last listed. */
  List<LocalDate> days() {
    return daysIn(listing, root);
  }

  private Path path(LocalDate day) {
    return folderOf(root, day);
  }

  Storage storage() {
    return storage;
  }

  /** A folder beside the results for what only saves a later run time. */
  Path state(String name) {
    return new Path(Publisher.state(root), name);
  }

  /** Cleans up after any run that was killed. */
  void recover() {
    list();
    if (!new Publisher(listing, root).isSettled()) {
      new Publisher(storage, root, warnings).recover();
    }
    for (LocalDate day : days()) {
      if (!new Publisher(listing, path(day)).isSettled()) {
        publisher(day).recover();
      }
    }
  }

  private void list() {
    try {
      listing = storage.listing(root);
      written.clear();
      withdrawn.load(listing);
    } catch (IOException e) {
      throw Storage.failure("list " + Storage.shown(root), e);
    }
  }

  /** A day's result, without the mechanisms' deals, which would make years of them large. */
  Optional<Summary> of(LocalDate day) {
    return of(day, written.contains(day) ? storage : listing);
  }

  private Optional<Summary> of(LocalDate day, Storage source) {
    Path file = new Path(path(day), ResultFiles.SUMMARY);
    try {
      FileStatus status = source.of(file).getFileStatus(file);
      // An object store's times are whole seconds, so its tag of the content is better.
      String stamp =
          status instanceof EtagSource tagged && tagged.getEtag() != null
              ? tagged.getEtag()
              : status.getLen() + " bytes at " + status.getModificationTime();
      CachedSummary known = read.get(day);
      if (known == null || !known.stamp.equals(stamp)) {
        known = new CachedSummary(stamp, parse(source, file));
        read.put(day, known);
      }
      return known.summary;
    } catch (FileNotFoundException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw Storage.failure("read " + Storage.shown(file), e);
    }
  }

  private Optional<Summary> parse(Storage source, Path file) {
    try {
      Summary whole = SummaryReader.read(source, file);
      if (whole.night() == null) {
        throw DealsmithException.input(Storage.shown(file) + " is not from nightly.");
      }
      whole.adUnits().forEach(unit -> unit.mechanisms().replaceAll((id, all) -> sharesOnly(all)));
      return Optional.of(whole);
    } catch (DealsmithException e) {
      if (e.kind() == DealsmithException.Kind.OTHER || SummaryReader.isNewer(storage, file)) {
        throw e;
      }
      warnings.accept(e.getMessage() + " The day counts as not done.");
      return Optional.empty();
    }
  }

  private static MechanismResult sharesOnly(MechanismResult result) {
    return new MechanismResult(
        result.title(),
        result.fromPaper(),
        result.revenueShare(),
        result.welfareShare(),
        null,
        null,
        result.reserve(),
        null,
        result.heldOut(),
        null);
  }

  /** The latest result before a day that is not withdrawn. */
  Optional<Summary> before(LocalDate day) {
    return daysIn(storage, root).stream()
        .filter(earlier -> earlier.isBefore(day) && !withdrawn.contains(earlier))
        .sorted(Comparator.reverseOrder())
        .flatMap(earlier -> of(earlier, storage).stream())
        .findFirst();
  }

  /** The results that stand, from one day up to but not including another, oldest first. */
  List<Summary> between(LocalDate from, LocalDate until) {
    return daysIn(storage, root).stream()
        .filter(day -> !day.isBefore(from) && day.isBefore(until) && !withdrawn.contains(day))
        .flatMap(day -> of(day, storage).stream())
        .toList();
  }

  /**
   * Corrects the month's totals in each night that follows a day since redone, added or withdrawn.
   */
  private void restateMonths(List<Summary> nights) {
    for (Summary summary : nights) {
      Night night = requireNonNull(summary.night());
      Night restated = MonthToDate.of(night, summary.input().currency(), nights);
      if (!restated.equals(night)) {
        LocalDate day = LocalDate.parse(night.date());
        Summary whole = SummaryReader.read(storage, new Path(path(day), ResultFiles.SUMMARY));
        if (whole.run().id().equals(summary.run().id())) {
          ObjectNode fields = Json.MAPPER.valueToTree(whole);
          ((ObjectNode) fields.putPOJO("night", restated).path("run"))
              .put("id", UUID.randomUUID().toString());
          publisher(day).publish(ResultFiles.of(Json.MAPPER.convertValue(fields, Summary.class)));
        }
      }
    }
  }

  /** Publishes the tables and the index, again if another run changed a day meanwhile. */
  void publish(Settings.Schedule schedule, LogCalendar calendar) {
    Contents published = new Contents(List.of(), List.of());
    for (Contents now = contents(); !now.isEmpty() && !now.equals(published); now = contents()) {
      restateMonths(now.nights);
      List<IndexPage.Entry> entries = new ArrayList<>();
      Optional<Night> before = Optional.empty();
      for (Summary summary : now.nights) {
        Night night = requireNonNull(summary.night());
        entries.add(
            new IndexPage.Entry(
                summary,
                new Alarms(schedule, night, before).shown(),
                calendar.lacks(LocalDate.parse(night.date()))));
        before = Optional.of(night);
      }
      Map<String, byte[]> files = new LinkedHashMap<>(ResultTables.history(now.nights));
      files.putAll(ActualsTable.of(now.nights));
      files.put(INDEX, IndexPage.of(entries, now.withdrawn));
      new Publisher(storage, root, warnings).publishChanges(files);
      published = now;
    }
  }

  /** The results that stand, and the days of those that are withdrawn, both oldest first. */
  private record Contents(List<Summary> nights, List<LocalDate> withdrawn) {
    boolean isEmpty() {
      return nights.isEmpty() && withdrawn.isEmpty();
    }
  }

  private Contents contents() {
    list();
    List<LocalDate> days = days();
    return new Contents(
        days.stream()
            .filter(day -> !withdrawn.contains(day))
            .flatMap(day -> of(day).stream())
            .toList(),
        days.stream().filter(withdrawn::contains).toList());
  }
}
