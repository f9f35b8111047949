package dealsmith.job.nightly;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.LogFiles;
import dealsmith.job.settings.Settings;
import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;

/** A log with a folder for each day, named by {@code nightly.folder}. */
final class FolderCalendar extends FileCalendar {

  private final Path root;

  private final DateTimeFormatter format;
  private final NavigableSet<LocalDate> days = new TreeSet<>();
  private Storage listing;

  FolderCalendar(JavaSparkContext spark, Storage storage, Path root, Settings settings) {
    super(spark, storage, settings);

    this.root = root;
    listing = storage;

    format = DateTimeFormatter.ofPattern(settings.nightly().folder(), Locale.ROOT);
    String example = format.format(LocalDate.of(2026, 1, 5));
    try {
      if (!storage.exists(root)) {
        throw DealsmithException.input(
            "There is nothing at "
                + Storage.shown(root)
                + ". Give --input the folder that holds the days.");
      }
      find(root, "", example.split("/", -1).length);
    } catch (IOException e) {
      throw Storage.failure("list " + Storage.shown(root), e);
    }
    if (days.isEmpty()) {
      throw DealsmithException.input(
          Storage.shown(root)
              + " has no folder named like "
              + example
              + ". Set nightly.folder to your pattern, or nightly.layout to timestamps.");
    }
  }

  private void find(Path folder, String prefix, int depth) throws IOException {
    for (FileStatus entry : storage.list(folder)) {
      String name = prefix + entry.getPath().getName();
      if (entry.isDirectory() && depth > 1) {
        find(entry.getPath(), name + "/", depth - 1);
      } else if (entry.isDirectory()) {
        try {
          Optional.of(LocalDate.parse(name, format))
              .filter(day -> format.format(day).equals(name))
              .ifPresent(days::add);
        } catch (DateTimeParseException e) {
          // Not a day's folder.
        }
      }
    }
  }

  @Override
  public NavigableSet<LocalDate> days() {
    return days;
  }

  @Override
  LogFiles files(LocalDate day) {
    return LogFiles.at(listing(day), name(day), settings.input());
  }

  @Override
  public boolean marked(LocalDate day, String marker) {
    try {
      return listing(day).exists(Storage.child(folder(day), marker));
    } catch (IOException e) {
      throw Storage.failure("list " + name(day), e);
    }
  }

  @Override
  String name(LocalDate day) {
    return folder(day).toString().replaceFirst("^file:(?=/[^:]*$)", "");
  }

  /** An object store is asked about a day once, however many windows the day is in. */
  private Storage listing(LocalDate day) {
    try {
      listing = listing.listing(folder(day));
      return listing;
    } catch (IOException e) {
      throw Storage.failure("list " + name(day), e);
    }
  }

  private Path folder(LocalDate day) {
    return Storage.child(root, format.format(day));
  }
}
