/**
 * Floor experiments: which floors to try, and what the arms of a log then show. Arms are compared
 * by their stated shares and never by their counts of auctions, since an auction in which floors
 * left no bid has no row.
 *
 * <p>It may use {@code market}, {@code pass}, {@code policy} and {@code sale}.
 */
package dealsmith.core.experiment;
