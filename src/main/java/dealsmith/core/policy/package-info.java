/**
 * What a publisher does, and what it takes bids to mean: deals in order, floors by buyer, and each
 * buyer's shading. Nothing here runs a market or chooses terms.
 *
 * <p>It may use {@code market}.
 */
package dealsmith.core.policy;
