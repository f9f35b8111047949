/**
 * The mechanisms, which choose deals or reserves. Each is a loop over passes, registered in {@code
 * Mechanism}. The paper's Figure 1 is {@code GreedyDeals}.
 *
 * <p>It may use {@code market}, {@code pass} and {@code sale}.
 */
package dealsmith.core.design;
