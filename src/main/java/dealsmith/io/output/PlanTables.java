package dealsmith.io.output;

import static java.util.Objects.requireNonNullElse;

import dealsmith.io.output.report.ExperimentReport;
import dealsmith.io.output.report.FloorsReport;
import dealsmith.io.output.report.Money;
import dealsmith.io.output.report.OfferGrid;
import dealsmith.io.output.report.PlanStep;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.result.Experiment;
import java.util.ArrayList;
import java.util.List;

/** A plan's steps and its experiment, as tables for a terminal. */
record PlanTables(Report report, Screen screen) {
  private static final int BUYER_NAME = 28;

  /** Adds the steps, or what to do while there are none. */
  void steps() {
    Money money = report.money();
    if (report.steps().isEmpty()) {
      screen.say(report.action() + ". " + report.gain());
    } else {
      TextTable table = new TextTable("l", "Step", "Adds " + money.span(), "Total");
      for (PlanStep step : report.steps()) {
        table.row(
            step.number() + "  " + step.brief(),
            step.number() == 1 ? money.inCurrency(step.adds()) : money.amount(step.adds()),
            step.change());
      }
      screen.add(table.toString());
    }
    screen.skip();
    ExperimentReport experiment = report.experiment();
    List<String> instructions =
        experiment == null || !report.steps().isEmpty() ? List.of() : experiment.instructions();
    for (int i = 0; i < instructions.size(); i++) {
      screen.say("  " + (i + 1) + "  " + instructions.get(i));
    }
    screen.skip();
  }

  /** Adds what each arm earned and who answers floors, if an experiment was read. */
  void arms() {
    ExperimentReport experiment = report.experiment();
    if (experiment != null && !experiment.arms().isEmpty()) {
      screen.list(
          "l",
          List.of(
              "Test group (arm)", "Traffic", "Auctions", "Against today's floors", "95% interval"),
          experiment.arms().stream()
              .filter(each -> !each.trusted() || !each.arm().name().equals(Experiment.CONTROL))
              .map(
                  each ->
                      List.of(
                          each.arm().name(),
                          Figures.percent(each.arm().share()),
                          Figures.count((double) each.arm().auctions()),
                          each.lift(),
                          each.interval()))
              .toList());
      screen.skip();
      screen.say(String.join(" ", experiment.answers()));
      screen.skip();
    }
  }

  /** Adds each buyer's measured shading, every floor, and every deal. */
  void details() {
    ExperimentReport experiment = report.experiment();
    screen.titled(
        "How far each buyer bids under its values (its shading)",
        "lrrl",
        List.of("buyer", "shading", "95% interval", ""),
        (experiment == null ? List.<ExperimentReport.Buyer>of() : experiment.buyers())
            .stream()
                .map(
                    buyer ->
                        List.of(
                            buyer.measured().advertiser(),
                            buyer.shading(),
                            buyer.interval(),
                            buyer.verdict()))
                .toList());
    List<List<String>> floors = new ArrayList<>();
    for (FloorsReport unit : report.floors()) {
      unit.rules()
          .forEach(
              rule ->
                  floors.add(
                      List.of(
                          unit.adUnit(),
                          requireNonNullElse(rule.advertiser(), "everyone else"),
                          Figures.floor(rule.floor()))));
    }
    screen.titled(
        "Floors to load now, as CPMs in " + report.currency(),
        "ll",
        List.of("ad unit", "buyer", "floor"),
        floors);
    List<List<String>> deals = new ArrayList<>();
    for (OfferGrid grid : report.grids()) {
      for (OfferGrid.Row row : grid.rows()) {
        for (OfferGrid.Cell cell : row.cells()) {
          cell.deals()
              .forEach(
                  deal ->
                      deals.add(
                          List.of(
                              row.adUnit(),
                              screen.cut(cell.buyer(), BUYER_NAME),
                              Figures.quote(deal.price()),
                              cell.present() == null ? "-" : Figures.average(cell.present()),
                              Figures.minimumShare(deal.minShare()),
                              report.money().amount(deal.payment()))));
        }
      }
    }
    screen.titled(
        "Deals, in "
            + report.currency()
            + " "
            + report.money().span()
            + (report.withFee() ? ", net of the fee" : ""),
        "ll",
        List.of("ad unit", "buyer", "CPM", "CPM now", "minimum share", "revenue"),
        deals);
  }
}
