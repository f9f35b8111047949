/**
 * The deals to offer under the publisher's terms, measured against today's auction, and what a
 * negotiator should know of them.
 *
 * <p>It may use {@code design} and all below it.
 */
package dealsmith.core.design.proposal;
