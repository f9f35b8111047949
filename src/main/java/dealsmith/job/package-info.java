/**
 * The commands, each as named steps that join {@code io} to {@code core}. This package has what
 * they share: the run's context, and the mapping of sample sums to results for the whole log.
 *
 * <p>It may use {@code io}, {@code core} and {@code result}, but not {@code cli}.
 */
package dealsmith.job;
