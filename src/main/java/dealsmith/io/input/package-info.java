/**
 * A log, in files or a table, as a stream of bids for each task. Every row ends as a bid or is
 * counted with its reason, and a failure names its file.
 *
 * <p>Its packages build on each other in the order cursor and source, vendor, format, settings,
 * row. None uses {@code io.output}.
 */
package dealsmith.io.input;
