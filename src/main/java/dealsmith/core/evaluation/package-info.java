/**
 * What any policy gains over today's auction, and how far that can be trusted: where it leaves each
 * buyer, its gain on held-out auctions, and the intervals. Resampling is seeded, so a rerun gives
 * the same interval.
 *
 * <p>It may use {@code core.sale} and what that uses.
 */
package dealsmith.core.evaluation;
