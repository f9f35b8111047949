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
import dealsmith.result.Offer;
import java.util.List;

/** A plan's steps and its experiment, as tables for a terminal. */
record PlanTables(Report report, Screen screen) {
  private static final int BUYER_NAME = 28;

  /** Adds the steps, or what to do while there are none. */
  void steps() {
    Money money = report.money();
    List<PlanStep> steps = report.advice().steps();
    if (steps.isEmpty()) {
      screen.say(report.action() + ". " + report.advice().gain());
    } else {
      TextTable table = new TextTable("l", "Step", "Adds " + money.span(), "Total");
      for (PlanStep step : steps) {
        table.row(
            step.number() + "  " + step.brief(),
            step.number() == 1 ? money.inCurrency(step.adds()) : money.amount(step.adds()),
            step.change());
      }
      screen.add(table.toString());
    }
    screen.skip();
    List<String> instructions = steps.isEmpty() ? report.experiment().instructions() : List.of();
    for (int i = 0; i < instructions.size(); i++) {
      screen.say("  " + (i + 1) + "  " + instructions.get(i));
    }
    screen.skip();
  }

  /** Adds what each arm earned and who answers floors, if an experiment was read. */
  void arms() {
    ExperimentReport experiment = report.experiment();
    if (experiment.arms().isEmpty()) {
      return;
    }
    TextTable table =
        new TextTable(
            "l",
            "Test group (arm)",
            "Traffic",
            "Auctions",
            "Against today's floors",
            "95% interval");
    for (ExperimentReport.ArmLift each : experiment.arms()) {
      Experiment.Arm arm = each.arm();
      if (!each.trusted() || !arm.name().equals(Experiment.CONTROL)) {
        table.row(arm.name(), Figures.percent(arm.share()), Figures.count((double) arm.auctions()));
        table.add(each.lift(), each.interval());
      }
    }
    screen.list(table);
    screen.skip();
    screen.say(String.join(" ", experiment.answers()));
    screen.skip();
  }

  /** Adds each buyer's measured shading, every floor, and every deal. */
  void details() {
    TextTable shadings = new TextTable("lrrl", "buyer", "shading", "95% interval", "");
    for (ExperimentReport.BuyerShading buyer : report.experiment().buyers()) {
      shadings.row(
          buyer.measured().advertiser(), buyer.shading(), buyer.interval(), buyer.verdict());
    }
    screen.titled("How far each buyer bids under its values (its shading)", shadings);

    TextTable floors = new TextTable("ll", "ad unit", "buyer", "floor");
    for (FloorsReport unit : report.floors()) {
      for (Experiment.Floor rule : unit.rules()) {
        String buyer = requireNonNullElse(rule.advertiser(), "everyone else");
        floors.row(unit.adUnit(), buyer, Figures.floor(rule.floor()));
      }
    }
    screen.titled("Floors to load now, as CPMs in " + report.currency(), floors);

    screen.titled(
        "Deals, " + report.money().unit() + (report.withFee() ? ", net of the fee" : ""), deals());
  }

  private TextTable deals() {
    TextTable table =
        new TextTable("ll", "ad unit", "buyer", "CPM", "CPM now", "minimum share", "revenue");
    for (OfferGrid grid : report.grids()) {
      for (OfferGrid.Row row : grid.rows()) {
        for (OfferGrid.Cell cell : row.cells()) {
          for (Offer.Line deal : cell.deals()) {
            table.row(
                row.adUnit(),
                screen.cut(cell.buyer(), BUYER_NAME),
                Figures.quote(deal.price()),
                cell.present() == null ? "-" : Figures.average(cell.present()),
                Figures.minimumShare(deal.minShare()),
                report.money().amount(deal.payment()));
          }
        }
      }
    }
    return table;
  }
}
