/**
 * The library's entry point. With {@code result}, {@code error} and {@code cli.Main} it is the
 * public API, which only grows. Every other package may change in any release.
 *
 * <p>It may use {@code job} and {@code io}.
 */
package dealsmith;
