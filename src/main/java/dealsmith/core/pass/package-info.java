/**
 * How many loops share one pass over the sample. A loop asks for sums that merge in any order, and
 * waits for them as a {@code Pending}. Nothing here runs concurrently.
 *
 * <p>It may use {@code market}.
 */
package dealsmith.core.pass;
