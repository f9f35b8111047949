/**
 * The command line: arguments in, text and an exit code out. It computes nothing, and no other
 * package deals in exit codes.
 *
 * <p>It may use {@code job} and {@code io}, and nothing uses it.
 */
package dealsmith.cli;
