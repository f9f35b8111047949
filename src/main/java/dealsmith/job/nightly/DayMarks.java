package dealsmith.job.nightly;

import dealsmith.io.files.Storage;
import dealsmith.io.output.publish.Publisher;
import java.io.IOException;
import java.time.LocalDate;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;

/** A set of days that outlasts a run: an empty file for each day, so none is half written. */
final class DayMarks {
  private final Storage storage;
  private final Path folder;
  private final NavigableSet<LocalDate> days = new TreeSet<>();

  /** The set of this name in the bookkeeping of the results. It is empty until it is loaded. */
  DayMarks(Storage storage, Path results, String name) {
    this.storage = storage;
    folder = new Path(Publisher.state(results), name);
  }

  /** Reads the set from the store, or from a listing of it. */
  void load(Storage source) {
    days.clear();
    days.addAll(History.daysIn(source, folder));
  }

  NavigableSet<LocalDate> days() {
    return new TreeSet<>(days);
  }

  boolean contains(LocalDate day) {
    return days.contains(day);
  }

  /** Puts a day in the set or takes it out. The store is touched only if that is a change. */
  void set(LocalDate day, boolean marked) {
    Path mark = History.folderOf(folder, day);
    try {
      if (marked && days.add(day)) {
        storage.write(mark, new byte[0]);
      } else if (!marked && days.remove(day)) {
        storage.of(mark).delete(mark, false);
      }
    } catch (IOException e) {
      throw Storage.failure("write " + Storage.shown(mark), e);
    }
  }
}
