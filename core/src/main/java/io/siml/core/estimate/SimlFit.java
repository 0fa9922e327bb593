package io.siml.core.estimate;

/**
 * SiML's estimate for one covariance.
 *
 * @param sieve the sieve's size M
 * @param noise the noise power σ
 * @param bicProfile BIC(M) at index M − 1, as far as it was searched; empty if the sieve was given
 * @param compact whether the compact sieve made it
 */
public record SimlFit(int sieve, double noise, Kernel kernel, double[] bicProfile, boolean compact) {}
