package dealsmith.io.output;

import dealsmith.io.output.export.ExportWarnings;
import dealsmith.io.output.floors.PrebidFloors;
import dealsmith.io.output.page.TermSheet;
import dealsmith.io.output.report.Advice;
import dealsmith.io.output.report.DealAdvice;
import dealsmith.io.output.report.Offers;
import dealsmith.io.output.report.ShadingAdvice;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A summary as text for a terminal: one screen with its headline first, or all the details. */
public final class ConsoleReport {
  private final Summary summary;
  private final Totals totals;
  private final boolean replay;
  private final boolean details;
  private final int rows;
  private final Screen screen = new Screen();

  private ConsoleReport(Summary summary, boolean details) {
    this.summary = summary;
    totals = new Totals(summary);
    replay = summary.run().command().equals("replay");
    // A replay of plain deals has no report to send its reader to.
    this.details = details || (replay && summary.offers() == null);
    rows = this.details ? Integer.MAX_VALUE : Screen.ROWS;
  }

  /**
   * The text for a result.
   *
   * @param folder where it was written
   * @param files the names of what was written there
   */
  public static String of(Summary summary, boolean details, String folder, Set<String> files) {
    ConsoleReport report = new ConsoleReport(summary, details);
    report.advice(files);
    report.proposal();
    String closing = report.closing(folder, files);
    report.study(closing.lines().count());
    return report.screen + closing;
  }

  private void advice(Set<String> files) {
    if (replay && summary.offers() == null) {
      Advice.narrowing(summary).ifPresent(screen::say);
      return;
    }
    Advice advice = Advice.of(summary);
    screen.say(advice.action() + ". " + advice.gain());
    advice.conditions().forEach(screen::say);
    if (summary.offers() != null || details) {
      advice.caveats().forEach(screen::say);
    }
    ShadingAdvice.of(summary).ifPresent(screen::say);
    Experiment experiment = summary.experiment();
    if (experiment != null && files.contains(PrebidFloors.EXPERIMENT)) {
      screen.say(
          "To test floors alone, load "
              + PrebidFloors.EXPERIMENT
              + ", which holds "
              + Figures.points(experiment.controlShare())
              + " of traffic back at today's floors, and compare revenue per auction after "
              + ShadingAdvice.length(experiment)
              + ".");
    }
    ShadingAdvice.tooLong(summary).ifPresent(screen::say);
    ExportWarnings.of(summary).forEach(screen::say);
    screen.skip();
  }

  private void proposal() {
    if (totals.proposals().isEmpty()) {
      return;
    }
    List<Offer> offers = summary.offers();
    if (offers == null) {
      deals();
    } else if (replay && !offers.isEmpty()) {
      OfferTables.verdicts(summary, rows, screen);
    } else if (Offers.standing(summary).isEmpty()) {
      OfferTables.floors(summary, rows, screen);
    } else {
      OfferTables.terms(summary, rows, screen);
    }
    screen.skip();
  }

  private void deals() {
    List<List<String>> table = new ArrayList<>();
    List<String> kept = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Proposal proposal = unit.proposal();
      if (proposal != null) {
        table.add(
            List.of(
                unit.adUnit(),
                String.valueOf(proposal.deals().size()),
                Figures.money(proposal.today()),
                Figures.signed(proposal.gain()),
                Figures.change(proposal.gain(), proposal.today()),
                replay ? Figures.money(proposal.revenue()) : Advice.heldOut(proposal.heldOut()),
                replay
                    ? Figures.signed(proposal.safeRevenue() - proposal.today())
                    : Totals.floorsGain(proposal)));
        if (!replay && proposal.deals().isEmpty()) {
          kept.add(
              unit.adUnit()
                  + ": keep the auction. "
                  + DealAdvice.whenDealsWouldPay(summary, proposal));
        }
      }
    }
    screen.say("Proposal, in " + summary.input().currency() + " over the whole log");
    screen.list(
        "l",
        replay
            ? List.of("ad unit", "deals", "auction", "gain", "", "with deals", "safe gain")
            : List.of(
                "ad unit",
                "deals",
                "today",
                "gain",
                "",
                "held-out gain (95% interval)",
                "floors alone"),
        table,
        rows);
    if (details) {
      kept.forEach(screen::say);
    }
  }

  /** Table 1 goes on the one screen if it has room, or if there is nothing else to show. */
  private void study(long linesToCome) {
    if (details) {
      screen.add(StudyTables.all(summary));
      return;
    }
    String table = StudyTables.tableOne(summary);
    if (totals.proposals().isEmpty()
        || (Screen.fits(table) && (screen + table).lines().count() + linesToCome < Screen.LINES)) {
      screen.add(table);
    }
  }

  private String closing(String folder, Set<String> files) {
    Screen closing = new Screen();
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
