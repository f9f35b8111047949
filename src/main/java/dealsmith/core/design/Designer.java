package dealsmith.core.design;

import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Steps;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.UnitPolicy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the markets of some ad units into a policy for them. */
public interface Designer {
  /** Designs one ad unit again on other auctions, for a log that has none to hold out. */
  @FunctionalInterface
  interface Refit {
    Pending<UnitPolicy> on(int unit, Market other);
  }

  /**
   * A policy, with where it leaves the publisher and each buyer.
   *
   * @param steps null unless the policy is a plan
   */
  record Design(Evaluation evaluation, Refit refit, @Nullable Steps steps) {}

  /**
   * How far an assumption can move before deals stop paying, or has to move before they start.
   *
   * @param curve the revenue against the buyer share, where there are deals with minimums
   */
  record BreakEven(
      @Nullable BuyerShareCurve curve, @Nullable Double buyerShare, @Nullable Double shading) {
    public static final BreakEven NONE = new BreakEven(null, null, null);
  }

  /** Designs a policy, from each ad unit's auction today and its signed deals, if it has any. */
  Pending<Design> design(List<Scenario> start);

  /** The break-even points of one ad unit of a design. */
  default Pending<BreakEven> breakEven(Evaluation.Unit designed) {
    return Pending.of(BreakEven.NONE);
  }
}
