/**
 * Local search over lists of deals. It runs on one block in one task, so its plans are priced and
 * scored again on the whole sample.
 *
 * <p>It may use {@code market} and {@code sale}.
 */
package dealsmith.core.design.search;
