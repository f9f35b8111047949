package dealsmith.cli;

import dealsmith.error.DealsmithException;
import dealsmith.io.output.NightTables;
import dealsmith.io.output.report.NightLead;
import dealsmith.io.output.report.NightReport;
import dealsmith.io.text.TextTable;
import dealsmith.job.nightly.NightlyJob;
import dealsmith.result.Summary;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Prints how each night went, and works out the exit code. */
final class NightlyConsole implements NightlyJob.Listener {
  private static final int ALARM = 4;

  private final Terminal terminal;
  private int done;
  private int current;
  private int waiting;
  private int failed;
  private int exitCode;
  private boolean alarmed;

  NightlyConsole(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void progress(String message) {
    terminal.progress(message);
  }

  @Override
  public void warning(String message) {
    terminal.warning(message);
  }

  @Override
  public void done(LocalDate day, Summary summary) {
    done++;
    NightLead lead = new NightLead(summary);
    NightReport night = NightReport.of(summary);
    terminal.result(
        day
            + ": done. "
            + TextTable.plain(lead.action() + ". " + lead.outlook())
            + "\n"
            + (night == null ? "" : NightTables.of(night)));
    summary.warnings().forEach(warning -> warning(day + ": " + warning));
  }

  @Override
  public void current(LocalDate day) {
    current++;
  }

  @Override
  public void alarm(LocalDate day, String message) {
    alarmed = true;
    terminal.result(day + ": alarm, " + TextTable.plain(message) + "\n");
  }

  @Override
  public void waiting(LocalDate day, String reason) {
    waiting++;
    terminal.result(day + ": waiting, " + reason + "\n");
  }

  /** A failure that is not the input's fault decides the exit code, since it needs another cure. */
  @Override
  public void failed(@Nullable LocalDate day, DealsmithException failure) {
    failed++;
    exitCode = exitCode == 0 ? failure.exitCode() : Math.min(exitCode, failure.exitCode());
    terminal.error(day == null ? "" : day + ": ", failure);
  }

  int finish(String output) {
    terminal.result(
        done
            + " done, "
            + current
            + " skipped as up to date, "
            + waiting
            + " waiting, "
            + failed
            + " failed."
            + (done + current > 0
                ? " Index: " + output.replaceFirst("/*$", "/") + "index.html"
                : "")
            + "\n");
    return exitCode == 0 && alarmed ? ALARM : exitCode;
  }
}
