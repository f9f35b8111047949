package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.export.ResultTables;
import dealsmith.io.output.page.IndexPage;
import dealsmith.io.output.publish.Publisher;
import dealsmith.job.replay.SummaryReader;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import dealsmith.result.Summary;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * The results of all nights. The days' summaries are the record; the history tables and the index
 * page are made anew from them, so they cannot drift apart.
 */
final class History {
  static final String INDEX = "index.html";
  private static final Pattern DAY =
      Pattern.compile("date=\\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])");

  private final Storage storage;
  private final Path root;
  private final Consumer<String> warnings;
  private final Map<LocalDate, Read> read = new HashMap<>();

  /** The results as last listed, which speaks for all days but those this run has written since. */
  private Storage listing;

  private final Set<LocalDate> written = new HashSet<>();

  /** A day's summary, unless it is damaged, as of a certain version of its file. */
  private record Read(String stamp, Optional<Summary> summary) {}

  History(Storage storage, Path root, Consumer<String> warnings) {
    this.storage = storage;
    this.root = root;
    this.warnings = warnings;
    listing = storage;
  }

  /** The folder in which to publish a day, which is from then on looked up in the store itself. */
  Path folder(LocalDate day) {
    written.add(day);
    return path(day);
  }

  private Path path(LocalDate day) {
    return new Path(root, "date=" + day);
  }

  /** Cleans up after any run that was killed. */
  void recover() {
    list();
    for (LocalDate day : days(listing)) {
      if (!new Publisher(listing, path(day)).isSettled()) {
        new Publisher(storage, folder(day)).recover();
      }
    }
  }

  private void list() {
    try {
      listing = storage.listing(root);
      written.clear();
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
      return requireNonNull(
              read.compute(
                  day,
                  (key, known) ->
                      known != null && known.stamp.equals(stamp)
                          ? known
                          : new Read(stamp, parse(source, file))))
          .summary;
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
      for (AdUnit unit : whole.adUnits()) {
        unit.mechanisms()
            .replaceAll(
                (id, result) ->
                    new MechanismResult(
                        result.title(),
                        result.fromPaper(),
                        result.revenueShare(),
                        result.welfareShare(),
                        null,
                        null,
                        result.reserve(),
                        null,
                        result.heldOut(),
                        null));
      }
      return Optional.of(whole);
    } catch (DealsmithException e) {
      if (e.kind() == DealsmithException.Kind.OTHER || SummaryReader.isNewer(storage, file)) {
        throw e;
      }
      warnings.accept(e.getMessage() + " The day counts as not done.");
      return Optional.empty();
    }
  }

  /** The latest result before a day. */
  Optional<Summary> before(LocalDate day) {
    return days(storage).stream()
        .filter(day::isAfter)
        .sorted(Comparator.reverseOrder())
        .flatMap(earlier -> of(earlier, storage).stream())
        .findFirst();
  }

  /** Publishes the tables and the index, again if another run changed a day meanwhile. */
  void publish() {
    List<Summary> published = List.of();
    for (List<Summary> nights = all();
        !nights.isEmpty() && !nights.equals(published);
        nights = all()) {
      Map<String, byte[]> files = new LinkedHashMap<>(ResultTables.history(nights));
      files.put(INDEX, IndexPage.of(nights));
      new Publisher(storage, root).publishChanges(files);
      published = nights;
    }
  }

  private List<Summary> all() {
    list();
    return days(listing).stream().flatMap(day -> of(day).stream()).toList();
  }

  private List<LocalDate> days(Storage source) {
    try {
      return source.list(root).stream()
          .map(entry -> entry.getPath().getName())
          .filter(DAY.asMatchPredicate())
          .map(name -> LocalDate.parse(name.substring("date=".length())))
          .toList();
    } catch (IOException e) {
      throw Storage.failure("list " + Storage.shown(root), e);
    }
  }
}
