package dealsmith.cli;

import dealsmith.error.DealsmithException;
import dealsmith.io.text.TextTable;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.hadoop.util.ShutdownHookManager;

/** Results go to standard output; progress, warnings and errors to standard error. */
final class Terminal {
  private final PrintWriter out;
  private final PrintWriter err;
  private final long start = System.nanoTime();

  Terminal(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  void result(String text) {
    out.print(text);
    out.flush();
  }

  void progress(String message) {
    note(
        String.format(
            Locale.ROOT,
            "[%5.1fs] %s",
            (double) (System.nanoTime() - start) / 1e9,
            TextTable.plain(message)));
  }

  void warning(String message) {
    note("Warning: " + TextTable.plain(message));
  }

  /** Prints a failure, unless it only comes of Spark being shut down by a signal. */
  void error(String prefix, DealsmithException failure) {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      return;
    }
    note(
        "Error: "
            + prefix
            + failure.getMessage().lines().map(TextTable::plain).collect(Collectors.joining("\n")));
    if (failure.getCause() != null && System.getenv("DEALSMITH_DEBUG") != null) {
      failure.printStackTrace(err);
      err.flush();
    }
  }

  private void note(String line) {
    err.println(line);
    err.flush();
  }
}
