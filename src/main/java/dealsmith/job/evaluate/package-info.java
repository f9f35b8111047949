/**
 * The main job: choose ad units, sample, design, propose, and score on auctions that no design saw.
 *
 * <p>It may use {@code job.sample}, {@code job.inspect}, {@code job.study}, {@code job.replay} and
 * {@code core}.
 */
package dealsmith.job.evaluate;
