/**
 * How far a figure can be trusted. It resamples groups of auctions with the deals held fixed, and
 * from a seed, so a rerun gives the same interval.
 *
 * <p>It may use {@code market} and {@code sale}.
 */
package dealsmith.core.stats;
