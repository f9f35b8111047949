package dealsmith.io.output;

import dealsmith.io.output.page.TermSheet;
import dealsmith.io.output.report.Money;
import dealsmith.io.output.report.NegotiationReport;
import dealsmith.io.output.report.Report;
import dealsmith.io.output.report.Today;
import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.result.Summary;
import java.util.Set;
import java.util.stream.Collectors;

/** A summary as text for a terminal: one screen with its headline first, or all the details. */
public final class ConsoleReport {
  private static final int UNIT_NAME = 24;

  private final Summary summary;
  private final Report report;

  /** A replay of plain deals has no advice, and no page to send its reader to. */
  private final boolean figuresOnly;

  private final boolean details;
  private final Screen screen;

  private ConsoleReport(Summary summary, boolean details) {
    this.summary = summary;
    report = new Report(summary);
    figuresOnly = report.isReplay() && summary.offers() == null && !report.isPlan();
    this.details = details || figuresOnly;
    screen = new Screen(this.details, report.names());
  }

  /**
   * The text for a result.
   *
   * @param folder where it was written
   * @param files the names of what was written there
   */
  public static String of(Summary summary, boolean details, String folder, Set<String> files) {
    ConsoleReport console = new ConsoleReport(summary, details);
    String closing = console.closing(folder, files);
    if (console.report.isPlan()) {
      console.plan();
    } else {
      console.advice();
      console.proposal(closing.lines().count());
    }
    return console.screen + closing;
  }

  private void plan() {
    PlanTables tables = new PlanTables(report, screen);
    report.lead().forEach(screen::say);
    screen.skip();
    screen.say(report.today().subject() + ". " + report.today().revenue());
    screen.say(report.today().setApart());
    screen.skip();
    tables.steps();
    report.conditions().forEach(screen::say);
    report.advice().caveats().forEach(screen::say);
    report.limits().forEach(screen::say);
    screen.skip();
    tables.arms();
    changes();
    if (details) {
      tables.details();
      presentSales();
      screen.add(new StudyTables(report).tableOne());
    } else {
      screen.say(report.today().largestBuyers());
    }
  }

  /** What a new design changed in the sheet that it was given. */
  private void changes() {
    NegotiationReport negotiation = report.negotiation();
    screen.say(negotiation.outcome());
    TextTable changes = new TextTable("ll", "buyer", "ad unit", "CPM / minimum before", "now");
    for (NegotiationReport.Change change : negotiation.changes()) {
      changes.row(
          change.buyer(), screen.cut(change.adUnit(), UNIT_NAME), change.before(), change.after());
    }
    if (changes.size() > 0) {
      screen.list(changes);
    }
    negotiation.reasons().forEach(screen::say);
    screen.skip();
  }

  /** Among the details, what each buyer spends now and the deals that are running. */
  private void presentSales() {
    Money money = report.money();
    TextTable buyers = new TextTable("l", "buyer", "spend", "impressions", "average CPM");
    for (Today.Spend each : report.today().buyers()) {
      buyers.row(
          each.buyer(), money.amount(each.revenue()), money.volume(each.impressions()), each.cpm());
    }
    screen.titled("What each buyer spends in the auction now, " + money.unit(), buyers);

    TextTable deals =
        new TextTable("lll", "buyer", "ad unit", "kind", "spend", "impressions", "CPM");
    for (Today.RunningDeal each : report.today().deals()) {
      deals.row(each.deal().advertiser(), screen.cut(each.adUnit(), UNIT_NAME), each.kind());
      deals.add(
          money.amount(each.deal().revenue()), money.volume(each.deal().impressions()), each.cpm());
    }
    screen.titled("Existing deals and your own campaigns, " + money.unit(), deals);
  }

  private void today() {
    screen.say(report.today().revenue());
    screen.say(report.today().setApart());
    if (!details) {
      screen.say(report.today().largestBuyers());
    }
  }

  private void advice() {
    report.lead().forEach(screen::say);
    if (figuresOnly) {
      today();
      screen.say(report.scope());
      return;
    }
    screen.say(report.action() + ". " + report.advice().gain());
    today();
    report.conditions().forEach(screen::say);
    if (summary.offers() != null || details) {
      report.advice().caveats().forEach(screen::say);
    }
    screen.say(report.shading());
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

  /** Table 1 goes on the one screen if it has room, or if there is nothing else to show. */
  private void proposal(long linesToCome) {
    if (report.proposes()) {
      new ProposalTables(report, screen).add(details);
      screen.skip();
    }
    changes();
    if (details) {
      presentSales();
      screen.add(new StudyTables(report).all());
      return;
    }
    String table = new StudyTables(report).tableOne();
    long lines = (screen + table).lines().count() + linesToCome;
    if (!report.proposes() || (Screen.fits(table) && lines < Screen.LINES)) {
      screen.add(table);
    } else if (Screen.fits(table) && lines == Screen.LINES) {
      // It has room without the empty line after it.
      screen.add(table.stripTrailing() + "\n");
    }
  }

  private String closing(String folder, Set<String> files) {
    Screen closing = new Screen(details, report.names());
    String path = TextTable.plain(folder.replaceFirst("/*$", "/"));
    if (files.contains(ResultFiles.REPORT)) {
      closing.add("Report: " + path + ResultFiles.REPORT + "\n");
    }
    String servers =
        files.stream()
            .filter(name -> name.endsWith("/README.txt"))
            .sorted()
            .map(name -> name.replace("README.txt", ""))
            .collect(Collectors.joining(", "));
    if (!servers.isEmpty()) {
      closing.add("Files to load, each with a README.txt, in " + path + ": " + servers + "\n");
    }
    if (summary.offers() != null
        && !summary.offers().isEmpty()
        && files.contains(ResultFiles.OFFERS)) {
      closing.add(
          (report.isPlan()
                  ? "Mark offers sent, signed or declined, and rerun with --deals "
                  : "Offers, to edit and hand back with --deals: ")
              + path
              + ResultFiles.OFFERS
              + "\n");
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
