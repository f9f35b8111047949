/**
 * The settings under {@code input}, checked, in a form that can travel to tasks.
 *
 * <p>It may use {@code io.config}, and the names of the formats.
 */
package dealsmith.io.input.settings;
