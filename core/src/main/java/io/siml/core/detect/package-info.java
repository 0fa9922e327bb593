/** Finds what has changed in one channel's sky, by comparing its covariance with a running background. */
package io.siml.core.detect;
