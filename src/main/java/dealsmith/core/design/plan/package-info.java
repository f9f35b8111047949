/**
 * A plan: floors by buyer on every ad unit, and then offers that are made one at a time.
 *
 * <p>Start at {@link dealsmith.core.design.plan.PlanDesigner}. It may use the rest of {@code core}.
 */
package dealsmith.core.design.plan;
