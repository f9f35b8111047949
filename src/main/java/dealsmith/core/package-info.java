/**
 * The economics: who buys what at what price, and which deals earn most. Amounts are sums of CPMs
 * over a sample.
 *
 * <p>It uses {@code common} and the JDK: no Spark, no I/O and no settings. Its packages build on
 * each other in the order market, pass, policy, sale, evaluation, and then design.
 */
package dealsmith.core;
