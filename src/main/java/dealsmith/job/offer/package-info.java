/**
 * What {@code offer}, {@code evaluate} and {@code replay} share about offers: the offers as a
 * summary holds them, and what a first-price result rests on. The design itself is in {@code
 * core.design.offer}. It may not use the packages of the jobs that call it.
 */
package dealsmith.job.offer;
