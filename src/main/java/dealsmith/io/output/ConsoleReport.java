package dealsmith.io.output;

import dealsmith.io.output.page.TermSheet;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.result.Summary;
import java.util.Optional;
import java.util.Set;

/** A summary as text for a terminal: one screen with its headline first, or all the details. */
public final class ConsoleReport {
  private final Summary summary;
  private final Report report;

  /** A replay of plain deals has no advice, and no page to send its reader to. */
  private final boolean figuresOnly;

  private final boolean details;
  private final Screen screen;

  private ConsoleReport(Summary summary, boolean details) {
    this.summary = summary;
    report = new Report(summary);
    figuresOnly = report.isReplay() && summary.offers() == null;
    this.details = details || figuresOnly;
    screen = new Screen(this.details);
  }

  /**
   * The text for a result.
   *
   * @param folder where it was written
   * @param files the names of what was written there
   */
  public static String of(Summary summary, boolean details, String folder, Set<String> files) {
    ConsoleReport console = new ConsoleReport(summary, details);
    console.advice();
    console.proposal();
    String closing = console.closing(folder, files);
    console.study(closing.lines().count());
    return console.screen + closing;
  }

  private void advice() {
    if (figuresOnly) {
      report.scope().forEach(screen::say);
      return;
    }
    screen.say(report.action() + ". " + report.gain());
    report.conditions().forEach(screen::say);
    if (summary.offers() != null || details) {
      report.caveats().forEach(screen::say);
    }
    Optional.ofNullable(report.shading()).ifPresent(screen::say);
    Report.Trial trial = report.trial();
    if (trial != null) {
      screen.say(
          "To test floors alone, load "
              + trial.file()
              + ", which holds "
              + Figures.points(trial.controlShare())
              + " of traffic back at today's floors, and compare revenue per auction after "
              + trial.length()
              + ".");
    }
    report.limits().forEach(screen::say);
    screen.skip();
  }

  private void proposal() {
    if (report.proposes()) {
      new ProposalTables(report, screen).add(details);
      screen.skip();
    }
  }

  /** Table 1 goes on the one screen if it has room, or if there is nothing else to show. */
  private void study(long linesToCome) {
    if (details) {
      screen.add(new StudyTables(report).all());
      return;
    }
    String table = new StudyTables(report).tableOne();
    if (!report.proposes()
        || (Screen.fits(table) && (screen + table).lines().count() + linesToCome < Screen.LINES)) {
      screen.add(table);
    }
  }

  private String closing(String folder, Set<String> files) {
    Screen closing = new Screen(details);
    String path = TextTable.plain(folder.replaceFirst("/*$", "/"));
    if (files.contains(ResultFiles.REPORT)) {
      closing.add("Report: " + path + ResultFiles.REPORT + "\n");
    }
    if (summary.offers() != null && !summary.offers().isEmpty()) {
      closing.add(
          "Offers, to edit and hand back with --deals: " + path + ResultFiles.OFFERS + "\n");
    }
    if (files.stream().anyMatch(name -> name.startsWith(TermSheet.FOLDER))) {
      closing.add("A page to send to each buyer: " + path + TermSheet.FOLDER + "\n");
    }
    if (!details) {
      closing.say("Add --details for every table. " + ResultFiles.SUMMARY + " has every figure.");
    }
    return closing.toString();
  }
}
